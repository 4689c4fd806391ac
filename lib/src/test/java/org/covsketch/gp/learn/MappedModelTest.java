package org.covsketch.gp.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.EnumSet;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.residual.RowGroups.Group;
import org.covsketch.support.Seeds;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MappedModelTest {
    private static final int ROWS = 110;

    /** The last input holds labels, and the first has heavy tails and a large offset. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.7 * matern(nu=0.5, length=[3, 1, 2, 1], categories=[4]) + 0.3 * se(length=[9, 2, 1, 3], categories=[4])",
                "2 * rq(length=2, categories=[4]) + 0.1 * linear(center=[1000, 0], scale=[5, 2], inputs=[1, 3])",
                "1 * matern(length=[3, 1], angle=0.4, inputs=[1, 2]) * periodic(period=2, inputs=[3])"
            })
    void gradientsMatchCentralDifferencesForEveryPartOfTheMap(String expression) {
        RandomGenerator random = Seeds.stream(1, expression);
        Matrix inputs = Dense.gaussian(ROWS, 4, random);
        for (int i = 0; i < ROWS; i++) {
            inputs.set(i, 0, 1000 + Math.exp(1.5 * inputs.get(i, 0)));
            inputs.set(i, 3, i % 3);
        }
        inputs.rowRange(ROWS - 1, 1).assign(inputs.rowRange(0, 1));
        Observations data = Observations.of(
                inputs,
                Dense.gaussian(ROWS, 2, random),
                Matrix.zeros(ROWS, 0),
                random.doubles(ROWS, 0, 0.1).toArray(),
                new long[ROWS]);
        var maps = new MapSpace(inputs, new int[] {0, 1, 2}, new int[] {0, 1, 2}, new double[] {3, 1, 2, 1});
        double[] point = random.doubles(maps.size(), -0.2, 0.2).toArray();
        Kernel kernel = Kernel.parse(expression);
        var group = new Group(IntStream.range(0, ROWS).toArray(), 60);
        Function<double[], MappedModel> model = at -> new MappedModel(
                maps,
                maps.map(at, EnumSet.copyOf(MapSpace.PARTS)),
                kernel,
                kernel.parameters().size(),
                0.2);
        ToDoubleFunction<double[]> loss =
                at -> model.apply(at).sums(data, group).loss(1) + maps.penalty(at, new double[at.length]);

        double[] gradient = model.apply(point)
                .slopes(data, group, model.apply(point).sums(data, group).combinations(1))
                .byMap();
        maps.penalty(point, gradient);
        for (int p = 0; p < point.length; p++) {
            double[] up = point.clone(), down = point.clone();
            up[p] += 1e-5;
            down[p] -= 1e-5;
            assertThat(gradient[p])
                    .as("coordinate %s", p)
                    .isCloseTo((loss.applyAsDouble(up) - loss.applyAsDouble(down)) / 2e-5, within(1e-5));
        }
    }
}
