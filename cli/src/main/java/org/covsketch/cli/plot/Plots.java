package org.covsketch.cli.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.support.Check;

/** The pictures that the commands draw. */
public final class Plots {
    private Plots() {}

    /** Draws predicted against actual values, and how often intervals of each level hold the actual value, given the errors in standard deviations. */
    public static Figure agreement(String target, double[] actual, double[] mean, double[] errors) {
        Check.that(errors.length == actual.length, "errors has %s entries for %s rows", errors.length, actual.length);
        double[] z = new Axis("z", 0, 4, 101).values();
        return agreement(
                target,
                actual,
                mean,
                Arrays.stream(z).map(v -> 100 * Distributions.normalCoverage(v)).toArray(),
                Arrays.stream(z)
                        .map(v -> 100 * Distributions.coverage(v, errors))
                        .toArray());
    }

    /** Does the same given the percentage of rows that the intervals of some levels hold. */
    public static Figure agreement(String target, double[] actual, double[] mean, double[] levels, double[] held) {
        Check.onePerRow("mean", mean, actual.length);
        double[] ends = Axis.spanning(target, actual, 2).values(), percent = {0, 100};
        return Figure.of(
                new Chart("Predicted against actual", "actual " + target, "predicted " + target)
                        .points("", actual, mean)
                        .reference("", ends, ends),
                new Chart("Calibration (dashed is perfect)", "level of the interval (%)", "rows inside it (%)")
                        .line("", levels, held)
                        .reference("", percent, percent));
    }

    /**
     * Draws the descending eigenvalues beside the noise, and the relative residual from iteration 0 on. Either array may
     * be empty, which leaves its panel out.
     */
    public static Figure inversion(double[] eigenvalues, double noise, double[] residuals) {
        List<Panel> panels = new ArrayList<>();
        if (eigenvalues.length > 0 || residuals.length == 0) {
            panels.add(new Chart("Spectrum", "index", "eigenvalue")
                    .logY()
                    .line("", counting(1, eigenvalues.length), eigenvalues)
                    .reference(
                            "noise", new double[] {1, Math.max(2, eigenvalues.length)}, new double[] {noise, noise}));
        }
        if (residuals.length > 0) {
            panels.add(new Chart("Convergence", "iteration", "relative residual")
                    .logY()
                    .line("", counting(0, residuals.length), residuals));
        }
        return Figure.grid(2, panels);
    }

    /** Draws a trace and a density for each parameter, from {@code draws[parameter][chain][iteration]}. */
    public static Figure chains(List<String> parameters, double[][][] draws) {
        Check.that(
                draws.length == parameters.size(), "draws has %s parameters, not %s", draws.length, parameters.size());
        List<Panel> panels = new ArrayList<>();
        for (int p = 0; p < draws.length; p++) {
            String name = parameters.get(p);
            Axis axis = Axis.spanning(
                    name,
                    Arrays.stream(draws[p]).flatMapToDouble(Arrays::stream).toArray(),
                    200);
            var trace = new Chart("Trace of " + name, "iteration", name);
            var density = new Chart("Density of " + name, name, "density");
            for (int c = 0; c < draws[p].length; c++) {
                double[] chain = draws[p][c];
                Check.atLeast("the length of a chain", chain.length, 1);
                trace.trace("", counting(1, chain.length), chain);
                density.line("chain " + (c + 1), axis.values(), Distributions.density(chain, axis));
            }
            panels.addAll(List.of(trace, density));
        }
        return Figure.grid(2, panels);
    }

    private static double[] counting(int first, int count) {
        return IntStream.range(first, first + count).asDoubleStream().toArray();
    }
}
