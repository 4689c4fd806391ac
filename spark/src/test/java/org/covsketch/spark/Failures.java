package org.covsketch.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskFailedReason;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.SparkPlugin;
import org.apache.spark.util.TaskCompletionListener;

/** Fails the first attempt at every task of every stage, after it has done its work. */
public final class Failures implements SparkPlugin {
    private static final AtomicInteger COUNT = new AtomicInteger();
    private static volatile boolean armed;

    /** Returns the work's result, after checking that at least this many tasks failed. */
    static <T> T during(int least, Supplier<T> work) {
        COUNT.set(0);
        armed = true;
        try {
            T result = work.get();
            assertThat(COUNT).hasValueGreaterThanOrEqualTo(least);
            return result;
        } finally {
            armed = false;
        }
    }

    @Override
    public DriverPlugin driverPlugin() {
        return new DriverPlugin() {};
    }

    @Override
    public ExecutorPlugin executorPlugin() {
        return new ExecutorPlugin() {
            @Override
            public void onTaskStart() {
                if (armed && TaskContext.get().attemptNumber() == 0) {
                    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) _ -> {
                        throw new IllegalStateException("an injected failure");
                    });
                }
            }

            @Override
            public void onTaskFailed(TaskFailedReason reason) {
                COUNT.incrementAndGet();
            }
        };
    }
}
