package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Model;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Mean;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Draws at more points than a dense covariance serves, against that covariance at some of them. */
class DrawTest {
    private static final int DRAWS = 1500;

    @ParameterizedTest
    @CsvSource({
        "EXACT, AUTO, 1.5, false",
        "EXACT, AUTO, Infinity, true",
        "RPCHOLESKY, NEIGHBORS, 0.5, true",
        "PIVOTED, NEIGHBORS, Infinity, false",
        "SKETCH, DIAGONAL, 2.5, false",
        "KNOTS, NONE, 1.5, true",
        "EIGENGP, DIAGONAL, Infinity, false"
    })
    @Tag("slow")
    void haveThePosteriorsMeanAndCovariance(Method method, Residual residual, double nu, boolean trend) {
        var problem = new Case(120, 2, Kernel.matern(nu, 0.2).times(3), 0.05, false, 4);
        Options options = new Solvers.Choice(method, residual).atRank(25).withMaxIterations(5);
        Model model = GaussianProcess.fit(
                problem.points(),
                problem.targets(),
                trend ? problem.prior().withLinearTrend() : problem.prior(),
                options);
        double[][] points = Case.uniform(2100, 2, 8);
        for (int i = 0; i < 10; i++) {
            points[i] = new double[] {0.8 + 0.01 * i * i, 0.5};
        }
        points[10] = points[3];
        points[11] = problem.points()[0];
        Matrix draws = Matrix.ofRows(model.draw(points, DRAWS, 1));
        double[][] watched = Arrays.copyOf(points, 14);
        assertMoments(draws, model.predictMean(watched), model.covariance(watched), method == Method.EIGENGP ? 10 : 14);
        assertThat(draws.column(10)).containsExactly(draws.column(3), within(trend ? 1e-12 : 0));
    }

    @Test
    void ofThePriorHaveTheKernelsCovariance() {
        var problem = new Case(5, 2, Kernel.matern(1.5, 0.4).times(2), 0.1, false, 1);
        double[][] points = Case.uniform(2100, 2, 8);
        Matrix draws = Matrix.ofRows(problem.fit(Solvers.EXACT).drawPrior(points, DRAWS, 2));
        assertMoments(
                draws, new double[12], Matrices.dense(Covariance.of(problem.kernel(), Arrays.copyOf(points, 12))), 12);
    }

    @Test
    void afterALogTransformAreInTheDatasUnits() {
        var problem = new Case(40, 1, Kernel.matern(1.5, 0.1).times(0.05), 0.2, false, 1);
        double[] positive = Arrays.stream(problem.targets()).map(Math::exp).toArray();
        Model model =
                GaussianProcess.fit(problem.points(), positive, problem.prior().withLogTransform(), Solvers.EXACT);
        double[][] points = {{0.3}, {0.33}, {2}};
        assertMoments(
                Matrix.ofRows(model.draw(points, DRAWS, 3)),
                model.predict(points).mean(),
                model.covariance(points),
                3);
    }

    /** Allows four standard errors of each moment. */
    private static void assertMoments(Matrix draws, double[] means, Matrix covariance, int points) {
        for (int i = 0; i < points; i++) {
            double variance = covariance.get(i, i);
            assertThat(Mean.average(draws.column(i))).isCloseTo(means[i], within(4 * Math.sqrt(variance / DRAWS)));
            for (int j = 0; j <= i; j++) {
                double sum = 0, expected = covariance.get(i, j);
                for (int draw = 0; draw < DRAWS; draw++) {
                    sum += (draws.get(draw, i) - means[i]) * (draws.get(draw, j) - means[j]);
                }
                double error = Math.sqrt((variance * covariance.get(j, j) + expected * expected) / DRAWS);
                assertThat(sum / DRAWS).as("points %s and %s", i, j).isCloseTo(expected, within(4 * error));
            }
        }
    }
}
