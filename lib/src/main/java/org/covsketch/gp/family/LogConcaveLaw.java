package org.covsketch.gp.family;

/**
 * A law that Laplace's method serves (Rasmussen and Williams 2006, sections 3.4 and 5.5). With s and −W the first two
 * derivatives of the log-density, a Newton step is a regression on f + s/W with noise 1/W.
 */
interface LogConcaveLaw extends ObservationLaw {
    /** Keeps the noise finite. The mode does not depend on it, since the target has the same W. */
    double LEAST_CURVATURE = 1e-10;

    double LONGEST_OVERSHOOT = 2;

    Derivatives derivatives(double y, double f);

    /** Returns a value of f at which the row has weight, so that a Newton step from there is safe. */
    double anchor(double y);

    @Override
    default PseudoObservation pseudoObservation(double y, double f, double v) {
        Derivatives at = derivatives(y, f);
        double noise = 1 / Math.max(at.curvature(), LEAST_CURVATURE);
        return new PseudoObservation(f + at.slope() * noise, noise);
    }

    @Override
    default boolean needsVariances() {
        return false;
    }

    /** A move is free towards the anchor and wherever the density rises, so that separable classes part quickly. */
    @Override
    default double limit(double y, double from, double proposed) {
        double anchor = anchor(y);
        double safe = Math.clamp(
                proposed, Math.min(from, anchor) - LONGEST_OVERSHOOT, Math.max(from, anchor) + LONGEST_OVERSHOOT);
        return safe == proposed || logDensity(y, proposed) >= logDensity(y, safe) ? proposed : safe;
    }

    @Override
    default double evidence(double y, double f, double v, double noise) {
        return logDensity(y, f);
    }

    @Override
    default double pull(double y, double f, double v) {
        return -v * derivatives(y, f).curvatureSlope() / 2;
    }

    /** The slope s of the log-density, its curvature W = −s′, and W′. */
    record Derivatives(double slope, double curvature, double curvatureSlope) {}
}
