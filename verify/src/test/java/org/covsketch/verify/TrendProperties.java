package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.Arrays;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.gp.Coefficient;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.Prior;
import org.covsketch.matrix.Matrix;

/** Universal kriging and the log transform against dense references. */
class TrendProperties {
    @Provide
    Arbitrary<Case> small() {
        return Case.any(50, 0.01, 0.1, 2.0).filter(problem -> problem.n() > 12);
    }

    @Provide
    Arbitrary<Solvers.Choice> choices() {
        return Arbitraries.of(Solvers.all().toList());
    }

    @Property(seed = "1", tries = 80)
    void everySolverGivesTheDenseAnswer(@ForAll("small") Case problem, @ForAll("choices") Solvers.Choice choice)
            throws IOException {
        Model model = Matrices.reloaded(fit(problem, choice.exactFor(problem.n())));
        var truth = new UniversalKriging(problem, problem.points(), problem.targets());
        double[][] points = Case.uniform(5, problem.inputs(), 3);
        Arrays.fill(points[0], 2.5);
        Prediction prediction = model.predict(points);
        Matrix covariance = model.covariance(points);
        for (int i = 0; i < points.length; i++) {
            assertThat(prediction.mean()[i]).isCloseTo(truth.mean(points[i]), within(1e-6));
            assertThat(model.predictMean(points)[i]).isCloseTo(truth.mean(points[i]), within(1e-6));
            assertThat(Math.pow(prediction.latentSd()[i], 2))
                    .isCloseTo(truth.covariance(points[i], points[i]), within(1e-5));
            assertThat(covariance.get(i, 0)).isCloseTo(truth.covariance(points[i], points[0]), within(1e-5));
        }
        assertThat(model.trend()).hasSize(problem.inputs() + 1);
        for (int k = 0; k <= problem.inputs(); k++) {
            assertThat(model.trend().get(k).value()).isCloseTo(truth.coefficient(k), within(1e-6));
            assertThat(model.trend().get(k).standardError()).isCloseTo(truth.standardError(k), within(1e-6));
        }
    }

    @Property(seed = "2", tries = 25)
    void refinementGivesTheDenseMeansAtAnyRank(
            @ForAll("small") Case problem, @ForAll("choices") Solvers.Choice choice) {
        GaussianProcess process = fit(problem, choice.atRank(4).withNeighbors(2).withRefinement(1e-10));
        var truth = new UniversalKriging(problem, problem.points(), problem.targets());
        double[][] points = Case.uniform(5, problem.inputs(), 3);
        assertThat(process.predict(points).mean())
                .containsExactly(Arrays.stream(points).mapToDouble(truth::mean).toArray(), within(1e-6));
        assertThat(process.accuracy().relativeResidual().value()).isLessThan(1e-8);
    }

    @Property(seed = "3", tries = 30)
    void aLinearTargetIsExtrapolatedExactlyAtAnyRank(
            @ForAll("small") Case problem, @ForAll("choices") Solvers.Choice choice) {
        double[] line =
                Arrays.stream(problem.points()).mapToDouble(x -> 7 - 3 * x[0]).toArray();
        double[][] far = Case.uniform(1, problem.inputs(), 1);
        far[0][0] = 5;
        Model model = GaussianProcess.fit(
                problem.points(),
                line,
                problem.prior().withLinearTrend(),
                choice.atRank(4).withNeighbors(3));
        assertThat(model.predict(far).mean()[0]).isCloseTo(-8, within(1e-7));
    }

    @Property(seed = "4", tries = 20)
    void leavingOneOutEqualsARefit(@ForAll("small") Case problem, @ForAll("choices") Solvers.Choice choice) {
        int last = problem.n() - 1;
        double[] x = problem.points()[last];
        var truth = new UniversalKriging(
                problem, Arrays.copyOf(problem.points(), last), Arrays.copyOf(problem.targets(), last));
        Prediction left = fit(problem, choice.exactFor(problem.n()))
                .leaveOneOut(new int[] {last, 2})
                .getFirst();
        assertThat(left.mean()[0]).isCloseTo(truth.mean(x), within(1e-6));
        assertThat(Math.pow(left.latentSd()[0], 2)).isCloseTo(truth.covariance(x, x), within(1e-6));
    }

    @Property(seed = "5", tries = 25)
    void aLogTransformGivesTheLogNormalLaw(@ForAll("small") Case problem, @ForAll("choices") Solvers.Choice choice)
            throws IOException {
        double[] positive = Arrays.stream(problem.targets()).map(Math::exp).toArray();
        GaussianProcess process = GaussianProcess.fit(
                problem.points(), positive, problem.prior().withLogTransform(), choice.exactFor(problem.n()));
        var truth = new Truth(problem);
        double[][] point = Case.uniform(1, problem.inputs(), 3);
        double centre = truth.mean(point[0]), variance = truth.covariance(point[0], point[0]) + problem.noise();
        double mean = Math.exp(centre + variance / 2);
        Prediction prediction = Matrices.reloaded(process).predict(point);
        assertThat(prediction.mean()[0]).isCloseTo(mean, withinPercentage(1e-4));
        assertThat(prediction.sd()[0]).isCloseTo(mean * Math.sqrt(Math.exp(variance) - 1), withinPercentage(1e-4));
        assertThat(prediction.lower95()[0])
                .isCloseTo(Math.exp(centre - 1.959964 * Math.sqrt(variance)), withinPercentage(1e-4));
        assertThat(prediction.logDensity(new double[] {Math.exp(centre)})[0])
                .isCloseTo(-Math.log(2 * Math.PI * variance) / 2 - centre, within(1e-6));
        assertThat(process.logLikelihood())
                .isCloseTo(
                        truth.logDensity(problem.targets())
                                - Arrays.stream(problem.targets()).sum(),
                        within(1e-5));
    }

    @Example
    void learningFindsTheSlopesAndDropsADependentInput() {
        Drawn drawn = Drawn.of(1500, 1, random -> {
            double t = 1.7e9 + 1e5 * random.nextDouble(), u = random.nextDouble();
            return new double[] {
                t, u, 2 * u + 1, 2e-4 * (t - 1.7e9) - 5 * u + 0.3 * Math.sin(40 * u) + 0.1 * random.nextGaussian()
            };
        });
        GaussianProcess process = drawn.fit(Prior.defaults().withLinearTrend());
        assertThat(process.trend()).extracting(Coefficient::input).containsExactly(0, 1, -1);
        assertThat(process.trend().get(0).value()).isCloseTo(2e-4, withinPercentage(0.5));
        assertThat(process.trend().get(1).value())
                .isCloseTo(-5, within(3 * process.trend().get(1).standardError()));
        assertThat(process.noise()).isCloseTo(0.01, withinPercentage(15));
        assertThat(process.warnings()).anyMatch(warning -> warning.endsWith("before it: input 3"));
    }

    @Example
    void eigenGpTakesATrendToo() {
        Drawn drawn = Drawn.of(200, 2, random -> {
            double x = random.nextDouble();
            return new double[] {x, 10 * x + 0.3 * Math.sin(25 * x) + 0.05 * random.nextGaussian()};
        });
        Options options =
                Options.defaults().withMethod(Method.EIGENGP).withRank(15).withMaxIterations(20);
        Model model = GaussianProcess.fit(
                drawn.inputs(), drawn.targets(), Prior.defaults().withLinearTrend(), options);
        assertThat(model.predict(new double[][] {{3}}).mean()[0]).isCloseTo(30, within(1.0));
    }

    @Example
    void badInputIsNamed() {
        double[][] x = {{0}, {1}, {2}};
        Prior prior = Prior.defaults().withLineNumbers(new long[] {2, 3, 7});
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        GaussianProcess.fit(x, new double[] {1, 2, 0}, prior.withLogTransform(), Options.defaults()))
                .withMessageContaining("line 7 has 0.0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> GaussianProcess.fit(
                        Arrays.copyOf(x, 2),
                        new double[] {1, 2},
                        Prior.defaults().withLinearTrend(),
                        Options.defaults()))
                .withMessageContaining("too few");
    }

    private static GaussianProcess fit(Case problem, Options options) {
        return GaussianProcess.fit(
                problem.points(), problem.targets(), problem.prior().withLinearTrend(), options);
    }
}
