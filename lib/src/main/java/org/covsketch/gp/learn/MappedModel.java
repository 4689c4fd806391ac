package org.covsketch.gp.learn;

import java.util.Arrays;
import org.covsketch.gp.likelihood.GroupFactor;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.gp.likelihood.Sums;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.InputMap;
import org.covsketch.kernel.internal.InputMap.Part;
import org.covsketch.kernel.internal.PointGradient;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.residual.RowGroups.Group;
import org.covsketch.support.Workers;

/** A kernel and a noise behind a map, at one point of their spaces, and its likelihood group by group. */
record MappedModel(MapSpace maps, InputMap map, Kernel kernel, int parameters, double noise) {
    /** Returns one group's sums, of which the logDet includes the signal's factors. */
    Sums sums(Observations data, Group group) {
        return new Term(data, group).sums;
    }

    /** Returns those, and the derivatives of its loss when [Y H]B are the standardised targets. */
    Slopes slopes(Observations data, Group group, Matrix combinations) {
        var term = new Term(data, group);
        return Double.isNaN(term.sums.logDet())
                ? new Slopes(term.sums, new double[parameters + 1], new double[maps.size()])
                : term.slopes(combinations);
    }

    /**
     * One group's derivatives.
     *
     * @param byKernel by the logarithms of the kernel's parameters, and then of the noise
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Slopes(Sums sums, double[] byKernel, double[] byMap) {}

    private final class Term {
        final Matrix inputs;
        final Observations rows;
        final int firstOwn;
        final GroupFactor factor;
        final Matrix white;
        final Sums sums;

        Term(Observations data, Group group) {
            Observations raw = data.select(group.members());
            inputs = raw.inputs();
            rows = raw.through(map);
            firstOwn = group.firstOwn();
            factor = new GroupFactor(rows.inputs(), group.own(), Workers.SERIAL);
            boolean definite = factor.factor(kernel, rows.noises(noise));
            white = factor.whiten(rows.sides().copy());
            Sums plain = definite ? factor.sums(white, rows.targetCount()) : Sums.failed(rows);
            double signals = Arrays.stream(map.factors(Part.SIGNAL, inputs.rowRange(firstOwn, group.own())))
                    .map(Math::log)
                    .sum();
            sums = new Sums(plain.rows(), plain.logDet() + 2 * signals, plain.products(), plain.targets());
        }

        /** The signal's factor divides a row's targets, and its noise twice. */
        Slopes slopes(Matrix combinations) {
            GroupFactor.Derivative derivative = factor.derivative(
                    Gemm.product(Form.NN, white, combinations, Workers.SERIAL), combinations.columns());
            Matrix points = rows.inputs(), byCovariance = derivative.byCovariance();
            double[] byKernel = new double[parameters + 1];
            kernel.addGradient(points, points, byCovariance, byKernel);
            Matrix byPoints = map.has(Part.METRIC) || map.has(Part.WARP)
                    ? PointGradient.of(kernel, points, byCovariance, maps.moving())
                    : Matrix.zeros(points.rows(), points.columns());
            double[] byNoise = derivative.byNoise(), noises = rows.noises(noise), bySignal = new double[noises.length];
            Matrix targets = Gemm.product(Form.NN, rows.sides(), combinations, Workers.SERIAL),
                    byTargets = derivative.bySides();
            for (int i = 0; i < noises.length; i++) {
                bySignal[i] = (i < firstOwn ? 0 : 1) - 2 * noises[i] * byNoise[i];
                for (int t = 0; t < targets.columns(); t++) {
                    bySignal[i] -= targets.get(i, t) * byTargets.get(i, t);
                }
                byNoise[i] *= noise * rows.noiseShares()[i];
                byKernel[parameters] += byNoise[i];
            }
            return new Slopes(sums, byKernel, maps.gradient(map, inputs, byPoints, bySignal, byNoise));
        }
    }
}
