package org.covsketch.gp.family;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.covsketch.inverse.internal.Solver;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Check;

/**
 * Finds the latent values that best explain the outcomes, by regressions on pseudo-observations that each step renews. It is
 * handed the regression, so every solver serves every law.
 *
 * @param mean that of the latent function's prior
 */
public record ModeSearch(Observed data, ObservationLaw law, double mean) {
    /** No one row may still move by more than this many times what the rows may in the root mean square. */
    private static final double WORST_ROW = 30;

    private static final double REVERSAL = 0.5;
    private static final double SHORTEST_STEP = 1.0 / 16;

    /**
     * Steps until the pseudo-observations settle, or the steps run out.
     *
     * @param tolerance for the relative change of a row's noise, and for the move of its f in units of that noise
     */
    public LatentMode run(LatentValues start, Regressions regressions, double tolerance, int mostSteps) {
        LatentValues at = start;
        double length = 1;
        double[] before = new double[data.size()];
        for (int steps = 1; ; steps++) {
            LatentMode mode = step(at, regressions);
            double change = change(mode);
            Check.numerically(
                    !Double.isNaN(change),
                    "the latent values are beyond double precision; is the kernel's variance far too large?");
            if (change <= tolerance || steps >= mostSteps) {
                return mode.after(steps, change <= tolerance);
            }
            double[] moves = each(i -> move(mode, i));
            // Full steps can cycle, which shows as a step that takes back most of the one before it.
            boolean overshoots = Dense.dot(moves, before) < -REVERSAL * Dense.dot(before, before);
            length = overshoots ? Math.max(SHORTEST_STEP, length / 2) : Math.min(1, 1.5 * length);
            before = moves;
            at = towards(at, mode.latent(), length);
        }
    }

    /** Returns the noise of each row's pseudo-observation. */
    public double[] noise(LatentValues at) {
        return each(i -> pseudoObservation(at, i).noise());
    }

    private LatentMode step(LatentValues at, Regressions regressions) {
        double[] noise = noise(at), targets = each(i -> pseudoObservation(at, i).target());
        Weighted fit = regressions.fit(each(i -> targets[i] - mean - data.offsets()[i]), noise);
        double[] means = each(i -> targets[i] - noise[i] * fit.alpha()[i]);
        double[] variances = law.needsVariances() ? LatentMode.variances(fit.solver(), noise) : at.variances();
        return new LatentMode(
                data, law, mean, at, noise, fit.alpha(), fit.solver(), new LatentValues(means, variances), 0, false);
    }

    private double change(LatentMode mode) {
        double squares = 0, largest = 0;
        for (int i = 0; i < data.size(); i++) {
            double ofNoise = Math.log(pseudoObservation(mode.latent(), i).noise() / mode.noise()[i]);
            double change = Math.max(Math.abs(ofNoise), Math.abs(move(mode, i)));
            // A row without weight may have crossed to where it has none again, and only the limit shows that.
            double reached = mode.latent().means()[i];
            change = Math.max(
                    change,
                    Math.abs(reached - law.limit(data.values()[i], mode.origin().means()[i], reached)));
            squares += change * change;
            largest = Math.max(largest, change);
        }
        return Math.max(Math.sqrt(squares / data.size()), largest / WORST_ROW);
    }

    /** Returns the move of a row's f, in standard deviations of its pseudo-observation. */
    private static double move(LatentMode mode, int row) {
        return (mode.latent().means()[row] - mode.origin().means()[row]) / Math.sqrt(mode.noise()[row]);
    }

    private LatentValues towards(LatentValues from, LatentValues to, double length) {
        double[] here = from.means(), there = to.means();
        return new LatentValues(
                each(i -> law.limit(data.values()[i], here[i], here[i] + length * (there[i] - here[i]))),
                to.variances());
    }

    private ObservationLaw.PseudoObservation pseudoObservation(LatentValues at, int row) {
        return law.pseudoObservation(data.values()[row], at.means()[row], at.variances()[row]);
    }

    private double[] each(IntToDoubleFunction value) {
        return IntStream.range(0, data.size()).mapToDouble(value).toArray();
    }

    /** Regressions with one kernel on the same rows. */
    @FunctionalInterface
    public interface Regressions {
        Weighted fit(double[] targets, double[] noise);
    }

    /** α = C⁻¹·targets, and the inverse of C = K + noise. */
    @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
    public record Weighted(double[] alpha, Solver solver) {}
}
