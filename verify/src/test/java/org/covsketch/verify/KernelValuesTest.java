package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class KernelValuesTest {
    @ParameterizedTest
    @CsvFileSource(resources = "/kernel_values.tsv", delimiter = '\t')
    void matchesScikitLearn(String expression, String x, String y, double expected) {
        Kernel kernel = Kernel.parse(expression);
        Matrix tile = Matrix.zeros(1, 1);
        kernel.fill(point(x), point(y), tile);
        assertThat(new Double[] {tile.get(0, 0), kernel.value(point(x).row(0), point(y).row(0))})
                .allSatisfy(value -> assertThat(value).isCloseTo(expected, within(1e-12 * Math.abs(expected))));
    }

    private static Matrix point(String text) {
        return Matrix.wrap(Arrays.stream(text.split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .transpose();
    }
}
