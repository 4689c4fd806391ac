package org.covsketch.bench.blocks;

import java.util.concurrent.ForkJoinPool;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.inverse.Inverse;
import org.covsketch.kernel.Covariance;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The whole factorisation by the method {@code SKETCH}, from the points to an inverse. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class FactorBenchmark extends SketchProblem {
    private Options options;
    private Covariance covariance;

    @Setup
    public void prepare() {
        options = Options.defaults()
                .withMethod(Method.SKETCH)
                .withSketch(sketch)
                .withResidual(Residual.NONE)
                .withRank(rank)
                .withPool(new ForkJoinPool(threads));
        warmUp(this::invert);
        covariance = covariance(rows);
    }

    @Benchmark
    public void factor(Outcome outcome) {
        outcome.inverse = invert(covariance);
    }

    private Inverse invert(Covariance k) {
        return Inverse.of(k, 0.01, options);
    }

    /** Reports the error beside the time, and finds it after the clock has stopped. */
    @AuxCounters(AuxCounters.Type.EVENTS)
    @State(Scope.Thread)
    public static class Outcome {
        private Inverse inverse;

        public double frobeniusError() {
            return inverse.errors().frobenius().value();
        }
    }
}
