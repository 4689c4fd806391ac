package org.covsketch.optimize;

/** The lowest point that a minimisation found, and why it looked no further. */
public final class Minimum {
    private final TrialPoint probe;
    private final Curvature curvature;
    private final int evaluations;
    private final Stop stop;

    Minimum(TrialPoint probe, Curvature curvature, int evaluations, Stop stop) {
        this.probe = probe;
        this.curvature = curvature;
        this.evaluations = evaluations;
        this.stop = stop;
    }

    public double[] point() {
        return probe.point().clone();
    }

    /** Returns the value at the point: +∞ after {@link Stop#NOT_FINITE}. */
    public double value() {
        return probe.value();
    }

    public int evaluations() {
        return evaluations;
    }

    public Stop stop() {
        return stop;
    }

    Curvature curvature() {
        return curvature;
    }

    /** Why a minimisation ended. */
    public enum Stop {
        /** No free variable's derivative exceeds the gradient tolerance. */
        SMALL_GRADIENT,
        /** The last steps gained, or the next promises, too little to go on. */
        SMALL_DECREASE,
        /** Not even steepest descent found a lower point: rounding dominates, or the gradient is wrong. */
        NO_DESCENT,
        /** The evaluations ran out. */
        EVALUATION_LIMIT,
        /** The objective is not finite at the start. */
        NOT_FINITE;

        public boolean converged() {
            return this == SMALL_GRADIENT || this == SMALL_DECREASE;
        }
    }
}
