package org.covsketch.gp;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.Options;
import org.covsketch.gp.internal.Points;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Folds;
import org.covsketch.support.Pick;

/**
 * K-fold cross-validation: each row is predicted by a fit that learned from the other folds alone. For a cheaper check
 * that holds the kernel, see {@link GaussianProcess#leaveOneOut()}.
 */
public final class CrossValidation {
    private CrossValidation() {}

    /**
     * Predicts every row, at the cost of a fit for each fold. The folds are random, from the options' seed.
     *
     * @throws org.covsketch.AccuracyException if a fold's fit falls short; it carries that fold's best {@code GaussianProcess}
     */
    public static Prediction predict(double[][] inputs, double[] targets, int folds, Prior prior, Options options) {
        double[][] rows =
                Matrix.wrap(Check.onePerRow("targets", targets, inputs.length)).toRows();
        return predictSeveral(inputs, rows, folds, prior, options).getFirst();
    }

    /** Does the same for {@link GaussianProcess#fitSeveral several targets}, and returns a prediction for each. */
    public static List<Prediction> predictSeveral(
            double[][] inputs, double[][] targets, int folds, Prior prior, Options options) {
        int n = Points.of("inputs", inputs).rows();
        Check.that(targets.length == n, "targets has %s entries for %s rows", targets.length, n);
        double[] known = Check.onePerRow("rowNoise", prior.rowNoise().orElseGet(() -> new double[n]), n);
        Folds split = Folds.of(n, folds, options.seed());
        List<List<Prediction>> parts = IntStream.range(0, folds)
                .mapToObj(fold -> {
                    int[] seen = split.seen(fold), held = split.held()[fold];
                    return GaussianProcess.fitSeveral(
                                    select(inputs, seen), select(targets, seen), prior.forRows(seen, n), options)
                            .predictSeveral(select(inputs, held))
                            .stream()
                            .map(each -> each.withRowNoise(Pick.at(known, held)))
                            .toList();
                })
                .toList();
        return IntStream.range(0, targets[0].length)
                .mapToObj(j -> Prediction.merged(
                        parts.stream().map(part -> part.get(j)).toList(), split.held()))
                .toList();
    }

    private static double[][] select(double[][] all, int[] rows) {
        return Arrays.stream(rows).mapToObj(row -> all[row]).toArray(double[][]::new);
    }
}
