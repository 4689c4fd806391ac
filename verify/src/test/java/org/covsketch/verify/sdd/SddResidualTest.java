package org.covsketch.verify.sdd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prior;
import org.covsketch.inverse.Inverse;
import org.covsketch.inverse.internal.Sweep;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.inverse.internal.WoodburySolver;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.Problem;
import org.covsketch.residual.ResidualInverse;
import org.covsketch.residual.sdd.SddResidual;
import org.covsketch.support.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SddResidualTest {
    private static final String ROUGH = "matern(nu=0.5, length=0.3)";
    private static final Options SDD = Options.defaults().withResidual(Residual.SDD);
    private static final Workers WORKERS = Workers.common();

    @ParameterizedTest
    @CsvSource({"1, 0, 0.1", "1, 1, 0.1", "150, 0, 0.1", "150, 37, 0.01", "150, 20, 1e-10", "40, 40, 1e-10"})
    void invertsTheFactorPlusTheProjection(int n, int rank, double level) {
        var example = FactoredCovariance.of(ROUGH, FactoredCovariance.uniform(n, 2, 1), rank);
        double[] noise = Arrays.stream(FactoredCovariance.uniform(1, n, 2)[0])
                .map(x -> level * (1 + x))
                .toArray();
        Matrix y = Matrix.ofRows(FactoredCovariance.uniform(n, 1, 3));
        Sweep sweep = Sweep.sdd(Problem.of(example.k(), noise, SDD), example.factor(), y);
        WoodburySolver solver = sweep.solver();
        Matrix lower = denseFactor(example, noise, 1), expected = Cholesky.solve(lower, y.copy(), WORKERS);
        // Woodbury's identity cancels as many digits as the noise is below the signal, where the factor explains a row.
        double tolerance = (1e-8 + 1e-14 / level) * Dense.norm(expected);
        assertThat(solver.solve(y).column(0)).containsExactly(expected.column(0), within(tolerance));
        assertThat(sweep.fit().quadratics().get(0, 0)).isCloseTo(Dense.dot(y, expected), within(tolerance * n));
        assertThat(solver.logDet()).isCloseTo(Cholesky.logDet(lower), within(1e-6));
        assertThat(solver.inverseDiagonal())
                .containsExactly(Cholesky.inverseDiagonal(lower, WORKERS), within(tolerance));
        assertThat(solver.residual().notes()).isEmpty();
    }

    @Test
    void estimatesALargeLogDeterminantWithinItsStatedError() {
        var example = FactoredCovariance.of("se(length=0.3)", FactoredCovariance.uniform(1400, 2, 4), 6);
        Problem problem = Problem.of(example.k(), 0.01, SDD);
        ResidualInverse residual = SddResidual.of(problem, example.factor());
        String note = residual.notes().getLast();
        assertThat(note).contains("standard error");
        double error = Double.parseDouble(note.substring(note.lastIndexOf(' ')));
        assertThat(error).isBetween(0.0, 1.0);
        assertThat(residual.logDet())
                .isCloseTo(Cholesky.logDet(denseFactor(example, problem.noise(), 0)), within(4 * error));
    }

    @Test
    void staysOnePositiveDefiniteOperatorWithRepeatedRowsAndNoNoiseToSpeakOf() {
        double[][] points = FactoredCovariance.uniform(120, 6, 5);
        System.arraycopy(points, 0, points, 60, 60);
        var example = FactoredCovariance.of("se(length=0.1)", points, 10);
        ResidualInverse residual = SddResidual.of(Problem.of(example.k(), 1e-10, SDD), example.factor());
        assertThat(residual.notes()).anyMatch(note -> note.contains("diagonal was raised"));
        Matrix inverse = residual.solve(Matrix.identity(120), WORKERS), skew = inverse.transpose();
        Dense.add(-1, inverse, skew);
        assertThat(Dense.norm(skew)).isLessThan(1e-12 * Dense.norm(inverse));
        assertThat(Cholesky.factor(inverse, WORKERS)).isEqualTo(120);
        assertThat(residual.logDet()).isCloseTo(-Cholesky.logDet(inverse), within(1e-6));
    }

    @Test
    void agreesWithTheDiagonalWhenTheResidualIsFarBelowTinyNoise() {
        double[][] points = FactoredCovariance.uniform(600, 1, 11);
        var example = FactoredCovariance.of("se(length=0.1)", points, 600);
        Matrix y = Matrix.wrap(
                Arrays.stream(points).mapToDouble(x -> 10 * Math.sin(9 * x[0])).toArray());
        Problem problem = Problem.of(example.k(), 1e-10, SDD);
        WoodburyFit sdd = Sweep.sdd(problem, example.factor(), y).fit();
        WoodburyFit diagonal =
                Sweep.diagonal(problem, example.factor(), true, y).fit();
        assertThat(sdd.quadratics().get(0, 0))
                .isCloseTo(
                        diagonal.quadratics().get(0, 0),
                        within(1e-5 * diagonal.quadratics().get(0, 0)));
        assertThat(example.factor().times(sdd.weights(), WORKERS).column(0)).containsExactly(y.column(0), within(1e-4));
    }

    @Test
    void preconditionsTheTrueSystem() {
        Covariance k = Covariance.of(Kernel.parse(ROUGH), FactoredCovariance.uniform(400, 2, 6));
        double[] b = FactoredCovariance.uniform(1, 400, 7)[0];
        Options options = SDD.withRank(20).withRefinement(1e-10);
        assertThat(Inverse.of(k, 1e-3, options).solve(b).values())
                .containsExactly(Inverse.of(k, 1e-3).solve(b).values(), within(1e-6));
    }

    @Test
    void givesTheSameBitsOnAnyNumberOfThreads() {
        Covariance k = Covariance.of(Kernel.parse("se(length=0.3)"), FactoredCovariance.uniform(1500, 3, 8));
        double[] b = FactoredCovariance.uniform(1, 1500, 9)[0];
        Options options = SDD.withRank(35).withoutRefinement();
        try (var one = new ForkJoinPool(1);
                var five = new ForkJoinPool(5)) {
            Inverse serial = Inverse.of(k, 0.01, options.withPool(one)),
                    parallel = Inverse.of(k, 0.01, options.withPool(five));
            assertThat(parallel.solve(b).values()).isEqualTo(serial.solve(b).values());
            assertThat(parallel.logDet()).isEqualTo(serial.logDet());
        }
    }

    @Test
    void predictsPositiveVariancesThatReturnToThePrior() {
        double[][] inputs = FactoredCovariance.uniform(300, 1, 10);
        double[] targets =
                Arrays.stream(inputs).mapToDouble(x -> Math.sin(9 * x[0])).toArray();
        Prior prior =
                Prior.defaults().withKernel(Kernel.parse(ROUGH)).withNoise(0.01).fixed();
        var process =
                GaussianProcess.fit(inputs, targets, prior, SDD.withRank(20).withMaxNonZeros(2));
        assertThat(Arrays.stream(process.predict(inputs).latentSd())).allMatch(sd -> sd > 0 && sd < 1);
        assertThat(process.predict(new double[][] {{50}}).latentSd()[0]).isCloseTo(1, within(1e-9));
        assertThat(process.plan().notes()).anyMatch(note -> note.contains("cap of 2"));
    }

    /** Returns the Cholesky factor of the projection, the noise and a multiple of UUᵀ. */
    private static Matrix denseFactor(FactoredCovariance example, double[] noise, double multiple) {
        Matrix p = Matrix.ofRows(FactoredCovariance.dense(example.project(SDD.maxNonZeros())));
        for (int i = 0; i < noise.length; i++) {
            p.add(i, i, noise[i]);
        }
        Gemm.addLower(Form.NT, multiple, example.u(), example.u(), p, WORKERS);
        assertThat(Cholesky.factor(p, WORKERS)).isEqualTo(noise.length);
        return p;
    }
}
