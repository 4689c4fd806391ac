package org.covsketch.gp.learn;

import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.gp.internal.Level;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.gp.likelihood.Sums;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Check;
import org.covsketch.support.Mean;
import org.covsketch.support.Workers;

/**
 * Takes each target's mean and least-squares trend out before learning, and gives the further targets the spread of the
 * first. Starts and bounds then suit what the kernel has to explain.
 */
final class Standardization {
    /** What a trend leaves of a target is rounding if it is a smaller share of the target's spread than this. */
    private static final double ROUNDING = 1e-13;

    private final double[] centres;
    private final double[] factors;
    private final Observations standardised;

    Standardization(Observations data) {
        int targets = data.targetCount();
        Matrix sides = data.sides(),
                centring = Matrix.identity(data.sideCount()).columnRange(0, targets);
        centres = IntStream.range(0, targets)
                .mapToDouble(j -> Mean.average(sides.column(j)))
                .toArray();
        Dense.add(-1, Matrix.wrap(centres, 1, targets), centring.rowRange(targets, 1));
        Observations centred = data.combined(centring);
        Observations level = data.hasTrend() ? withoutTrend(centred) : centred;
        Matrix left = level.sides(), scaling = Matrix.zeros(data.sideCount(), targets);
        factors = new double[targets];
        for (int j = 0; j < targets; j++) {
            double spread = Scales.checked("targets", Mean.deviation(left.column(j)));
            boolean varies = spread > ROUNDING * Mean.deviation(sides.column(j));
            Check.that(
                    varies || targets == 1,
                    "target %s of %s is constant, or all trend, so it has no scale to learn; leave it out",
                    j + 1,
                    targets);
            factors[j] = j == 0 ? 1 : Mean.deviation(level.targets()) / spread;
            scaling.set(j, j, varies ? factors[j] : 0);
        }
        standardised = level.combined(scaling);
    }

    Observations data() {
        return standardised;
    }

    double centre() {
        return centres[0];
    }

    /** Returns the levels of the further targets in their own units, given the first target's factor of C. */
    List<Level> otherLevels(Sums sums, double scale) {
        Matrix means = sums.best().coefficients();
        double[] scales = sums.bestScales();
        return IntStream.range(1, centres.length)
                .mapToObj(j -> new Level(
                        centres[j] + means.get(0, j) / factors[j], scales[j] / scale / (factors[j] * factors[j])))
                .toList();
    }

    private static Observations withoutTrend(Observations centred) {
        var sums = new Sums(1, 0, Gemm.gram(Form.TN, centred.sides(), Workers.SERIAL), centred.targetCount());
        Observations once = centred.combined(sums.best().departures());
        // A second pass takes out what the ridge and the rounding of the first have left.
        sums = new Sums(1, 0, Gemm.gram(Form.TN, once.sides(), Workers.SERIAL), centred.targetCount());
        return once.combined(sums.best().departures());
    }
}
