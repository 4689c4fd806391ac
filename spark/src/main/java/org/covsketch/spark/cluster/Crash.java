package org.covsketch.spark.cluster;

import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.TaskFailedReason;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.apache.spark.scheduler.StageInfo;

/** Ends an executor once, halfway through the leaves of the TSQR, and counts the tasks that this costs. */
final class Crash extends SparkListener {
    private final LocalCluster cluster;
    private final AtomicInteger lostTasks = new AtomicInteger();

    // Spark calls a listener from one thread.
    private int stage = -1;
    private int tasksToGo;

    Crash(LocalCluster cluster) {
        this.cluster = cluster;
    }

    int lostTasks() {
        return lostTasks.get();
    }

    @Override
    public void onStageSubmitted(SparkListenerStageSubmitted event) {
        StageInfo info = event.stageInfo();
        if (stage < 0 && info.rddInfos().exists(rdd -> rdd.name().equals("TSQR leaves"))) {
            stage = info.stageId();
            tasksToGo = info.numTasks() / 2 + 1;
        }
    }

    @Override
    public void onTaskStart(SparkListenerTaskStart event) {
        if (event.stageId() == stage && --tasksToGo == 0) {
            System.err.println("Ended the executor with process id " + cluster.killExecutor());
        }
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd event) {
        if (event.reason() instanceof TaskFailedReason) {
            lostTasks.incrementAndGet();
        }
    }
}
