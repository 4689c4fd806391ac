package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.Sketch;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prediction;
import org.covsketch.inverse.Interval;
import org.covsketch.inverse.Inverse;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Eigen;

/** Every solver against the dense posterior, on random problems. */
class PosteriorProperties {
    @Provide
    Arbitrary<Case> small() {
        return Case.any(60, 1e-3, 0.1, 2.0);
    }

    @Provide
    Arbitrary<Case> withTinyNoiseToo() {
        return Case.any(60, 1e-10, 1e-6, 1e-2, 1.0);
    }

    @Provide
    Arbitrary<Case> large() {
        return Case.any(2300, 1e-2, 0.3);
    }

    @Provide
    Arbitrary<Solvers.Choice> choices() {
        return Arbitraries.of(Solvers.all().toList());
    }

    @Provide
    Arbitrary<Method> methods() {
        return Arbitraries.of(Solvers.LOW_RANK);
    }

    @Property(seed = "1", tries = 150)
    void atFullRankEverySolverIsExact(@ForAll("small") Case problem, @ForAll("choices") Solvers.Choice choice) {
        assertExact(problem, problem.fit(choice.atRank(problem.n())));
    }

    @Property(seed = "2", tries = 60)
    void withAllNeighborsAnyRankIsExact(
            @ForAll("small") Case problem, @ForAll("methods") Method method, @ForAll @IntRange(max = 20) int rank) {
        assertExact(
                problem,
                problem.fit(new Solvers.Choice(method, Residual.NEIGHBORS)
                        .atRank(rank)
                        .withNeighbors(problem.n())));
    }

    @Property(seed = "3", tries = 40)
    void withNoNeighborsTheResidualIsTheDiagonal(@ForAll("small") Case problem, @ForAll("methods") Method method) {
        GaussianProcess none = problem.fit(
                new Solvers.Choice(method, Residual.NEIGHBORS).atRank(8).withNeighbors(0));
        GaussianProcess diagonal = problem.fit(new Solvers.Choice(method, Residual.DIAGONAL).atRank(8));
        assertThat(none.logLikelihood()).isCloseTo(diagonal.logLikelihood(), within(1e-6));
        Matrices.assertSame(none.predict(problem.newPoints()), diagonal.predict(problem.newPoints()), 1e-8);
    }

    @Property(seed = "4", tries = 14)
    void theSketchedPosteriorApproachesTheExactOne(@ForAll Sketch sketch, @ForAll long seed) {
        var problem = new Case(331, 2, Kernel.matern(2.5, 0.4), 0.01, false, seed);
        double[][] points = Case.uniform(50, 2, 9);
        double[] exact = problem.fit(Solvers.EXACT).predict(points).mean();
        double previous = Double.POSITIVE_INFINITY;
        for (int rank : new int[] {8, 40, 200, 331}) {
            Options options = new Solvers.Choice(Method.SKETCH, Residual.NONE)
                    .atRank(rank)
                    .withSketch(sketch);
            double gap =
                    Matrices.largestGap(problem.fit(options).predict(points).mean(), exact);
            assertThat(gap).isLessThan(previous / 2);
            previous = gap;
        }
        assertThat(previous).isLessThan(1e-8);
    }

    @Property(seed = "5", tries = 200)
    void variancesLieBetweenZeroAndThePriorAndReturnToIt(
            @ForAll("withTinyNoiseToo") Case problem,
            @ForAll("choices") Solvers.Choice choice,
            @ForAll @IntRange(min = 1, max = 70) int rank) {
        Prediction prediction =
                problem.fit(choice.atRank(rank).withNeighbors(5)).predict(problem.newPoints());
        double[] latent = prediction.latentSd();
        double[][] points = problem.newPoints();
        assertThat(Arrays.stream(prediction.sd())).allMatch(sd -> sd > 0);
        for (int i = 0; i < points.length; i++) {
            double[] x = points[i];
            double prior = Math.sqrt(problem.kernel().value(x, x));
            assertThat(latent[i]).isBetween(0.0, prior * (1 + 1e-9));
            if (Arrays.stream(problem.points())
                    .allMatch(y -> Math.abs(problem.kernel().value(x, y)) < 1e-20)) {
                assertThat(latent[i]).isCloseTo(prior, within(1e-9));
            }
        }
    }

    @Property(seed = "6", tries = 400)
    void everyBoundContainsTheTruth(
            @ForAll("withTinyNoiseToo") Case problem,
            @ForAll("choices") Solvers.Choice choice,
            @ForAll @IntRange(min = 1, max = 70) int rank) {
        var truth = new Truth(problem);
        double[] y = problem.targets();
        Options options = choice.atRank(rank).withNeighbors(4).withoutRefinement();
        Inverse inverse = problem.inverse(options);
        double[] x = inverse.solve(y).values();
        assertContains(inverse.errors().logDet(), truth.logDet());
        assertContains(inverse.errors().quadraticForm(y, x), truth.form(y, y));
        assertContains(inverse.errors().logDensity(y, x), truth.logDensity(y));

        GaussianProcess process = problem.fit(options);
        assertContains(process.logLikelihoodBounds().orElseThrow(), truth.logDensity(y));
        assertThat(meanGap(problem, truth, process)).isLessThanOrEqualTo(meanBound(problem, process));
    }

    @Property(seed = "7", tries = 80)
    void refinementMakesTheMeanExactAndTheBoundsTight(
            @ForAll("small") Case problem, @ForAll("choices") Solvers.Choice choice) {
        GaussianProcess process = problem.fit(choice.atRank(6).withNeighbors(3).withRefinement(1e-10));
        double bound = meanBound(problem, process);
        assertThat(meanGap(problem, new Truth(problem), process)).isLessThanOrEqualTo(bound);
        assertThat(bound).isLessThan(1e-5);
        assertThat(problem.inverse(choice.atRank(problem.n())).errors().logDet().width())
                .isLessThan(1e-6);
    }

    @Property(seed = "8", tries = 22)
    void neitherThreadsNorCompanyChangeAPrediction(
            @ForAll("large") Case problem, @ForAll("choices") Solvers.Choice choice) {
        try (var one = new ForkJoinPool(1);
                var three = new ForkJoinPool(3)) {
            Options options = choice.atRank(37).withNeighbors(7);
            GaussianProcess serial = problem.fit(options.withPool(one)),
                    parallel = problem.fit(options.withPool(three));
            double[][] points = Case.uniform(401, problem.inputs(), 3);
            Prediction together = parallel.predict(points);
            assertThat(serial.logLikelihood()).isEqualTo(parallel.logLikelihood());
            Matrices.assertSame(serial.predict(points), together, 0);
            Prediction alone = serial.predict(new double[][] {points[390]});
            assertThat(alone.mean()[0]).isCloseTo(together.mean()[390], within(1e-8));
            assertThat(alone.sd()[0]).isCloseTo(together.sd()[390], within(1e-8));
        }
    }

    @Property(seed = "9", tries = 60)
    void theJointCovarianceIsPositiveAndHasTheMarginalVariances(
            @ForAll("small") Case problem, @ForAll("choices") Solvers.Choice choice) {
        GaussianProcess process = problem.fit(choice.atRank(5).withNeighbors(3));
        Matrix joint = process.covariance(problem.newPoints());
        double[] variances = Arrays.stream(process.predict(problem.newPoints()).latentSd())
                .map(sd -> sd * sd)
                .toArray();
        assertThat(Dense.diagonal(joint)).containsExactly(variances, within(1e-8));
        assertThat(Eigen.of(joint).value(joint.rows() - 1)).isGreaterThan(-1e-8);
    }

    private static void assertExact(Case problem, GaussianProcess process) {
        var truth = new Truth(problem);
        double[][] points = problem.newPoints();
        assertThat(process.logLikelihood()).isCloseTo(truth.logDensity(problem.targets()), within(1e-5));
        // Periodic kernels make K singular to rounding, and a factor stops there; its own bound says what that costs.
        boolean truncated = process.plan().rank() < problem.n()
                && Kernels.smoothness(problem.kernel()).isEmpty();
        assertThat(meanGap(problem, truth, process))
                .isLessThan(truncated ? Math.max(1e-6, meanBound(problem, process)) : 1e-6);
        double[] latent = process.predict(points).latentSd();
        Matrix joint = process.covariance(points);
        for (int i = 0; i < points.length; i++) {
            assertThat(latent[i] * latent[i]).isCloseTo(truth.covariance(points[i], points[i]), within(1e-6));
            assertThat(joint.get(i, 1)).isCloseTo(truth.covariance(points[i], points[1]), within(1e-6));
        }
    }

    private static double meanBound(Case problem, GaussianProcess process) {
        double[] variances = problem.kernel().diagonal(Matrix.ofRows(problem.newPoints()));
        return process.accuracy()
                .meanError(Arrays.stream(variances).max().orElseThrow())
                .orElseThrow();
    }

    private static double meanGap(Case problem, Truth truth, GaussianProcess process) {
        double[][] points = problem.newPoints();
        return Matrices.largestGap(
                process.predict(points).mean(),
                Arrays.stream(points).mapToDouble(truth::mean).toArray());
    }

    private static void assertContains(Interval bounds, double truth) {
        assertThat(truth).isBetween(bounds.lower(), bounds.upper());
    }
}
