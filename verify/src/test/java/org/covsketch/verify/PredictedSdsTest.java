package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Model;
import org.covsketch.kernel.Kernel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the default fit's sds to the exact process's, on dense points with little noise. */
class PredictedSdsTest {
    private static final Case DENSE = new Case(4500, 2, Kernel.se(0.05), 1e-4, false, 1);
    private static final Options APPROXIMATE = Options.defaults().withRank(128).withResidual(Residual.NEIGHBORS);

    private final double[][] points = new Case(200, 2, DENSE.kernel(), 1e-4, false, 2).points();

    @Test
    void sdsTakeTheNeighborsThatTheyNeedAndTheirErrorIsMeasured(@TempDir Path folder) throws IOException {
        double[] exact = DENSE.fit(Solvers.EXACT).predict(points).sd();
        GaussianProcess settled = DENSE.fit(APPROXIMATE), few = DENSE.fit(APPROXIMATE.withNeighbors(10));
        double[] errors = errors(settled.predict(points).sd(), exact),
                large = errors(few.predict(points).sd(), exact);

        assertThat(errors[100]).isLessThan(0.02);
        assertThat(errors[190]).isLessThan(0.06);
        assertThat(settled.accuracy().sdError().orElseThrow()).isLessThan(0.06);
        assertThat(few.accuracy().sdError().orElseThrow()).isGreaterThan(0.1).isBetween(large[100], 1.5 * large[199]);

        assertThat(settled.predict(points).mean()).containsExactly(settled.predictMean(points), within(1e-12));
        assertThat(settled.predict(new double[][] {points[7]}).sd()[0])
                .isCloseTo(settled.predict(points).sd()[7], within(1e-9));
        settled.save(folder.resolve("a.model"));
        assertThat(Model.load(folder.resolve("a.model")).predict(points).sd())
                .isEqualTo(settled.predict(points).sd());
    }

    private static double[] errors(double[] sds, double[] exact) {
        return IntStream.range(0, sds.length)
                .mapToDouble(i -> Math.abs(sds[i] / exact[i] - 1))
                .sorted()
                .toArray();
    }
}
