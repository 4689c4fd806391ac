package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;

/** Adding rows against a fresh fit. */
class UpdateProperties {
    @Provide
    Arbitrary<Case> small() {
        return Case.any(55, 1e-3, 0.1, 2.0).filter(problem -> problem.n() > 20);
    }

    @Provide
    Arbitrary<Method> methods() {
        return Arbitraries.of(Solvers.LOW_RANK);
    }

    @Property(seed = "1", tries = 40)
    void anExactModelStaysExactAndLeavesTheOldOneAlone(@ForAll("small") Case problem, @ForAll boolean trend)
            throws IOException {
        Prior prior =
                trend ? problem.prior().withLinearTrend() : problem.prior().withMean(0.4);
        Model old = Matrices.reloaded(head(problem, prior, Solvers.EXACT));
        double[][] points = Case.uniform(6, problem.inputs(), 1);
        Prediction before = old.predict(points);
        Matrices.assertSame(
                withRest(problem, old).predict(points),
                whole(problem, prior, Solvers.EXACT).predict(points),
                1e-8);
        Matrices.assertSame(old.predict(points), before, 0);
    }

    @Property(seed = "2", tries = 40)
    void withAllNeighborsAnyRankStaysExact(
            @ForAll("small") Case problem, @ForAll("methods") Method method, @ForAll boolean trend) throws IOException {
        Prior prior = trend ? problem.prior().withLinearTrend() : problem.prior();
        Model updated = withRest(
                problem, head(problem, prior, new Solvers.Choice(method, Residual.NEIGHBORS).exactFor(problem.n())));
        double[][] points = Case.uniform(6, problem.inputs(), 1);
        Matrices.assertSame(
                Matrices.reloaded(updated).predict(points),
                whole(problem, prior, Solvers.EXACT).predict(points),
                1e-6);
        assertThat(updated.rows()).hasValue(problem.n());
    }

    @Property(seed = "3", tries = 40)
    void onTheSameKnotsALowRankModelEqualsAFreshFit(
            @ForAll("small") Case problem, @ForAll boolean corrected, @ForAll boolean trend) throws IOException {
        Prior prior = trend ? problem.prior().withLinearTrend() : problem.prior();
        Options options = Options.defaults()
                .withKnots(0, 1, 3)
                .withMethod(Method.KNOTS)
                .withResidual(corrected ? Residual.DIAGONAL : Residual.NONE);
        double[][] points = Case.uniform(6, problem.inputs(), 1);
        Model updated = withRest(problem, Matrices.reloaded(head(problem, prior, options)));
        Matrices.assertSame(
                updated.predict(points), whole(problem, prior, options).predict(points), 1e-7);
    }

    @Property(seed = "4", tries = 30)
    void aRefinedModelIsRefinedAgainOnlyWhenAsked(@ForAll("small") Case problem, @ForAll Residual residual)
            throws IOException {
        Options options = new Solvers.Choice(Method.PIVOTED, residual)
                .atRank(3)
                .withNeighbors(2)
                .withRefinement(1e-10);
        Model old = head(problem, problem.prior(), options), updated = Matrices.reloaded(withRest(problem, old));
        assertThat(old.hasExactMeans()).isTrue();
        assertThat(updated.hasExactMeans()).isFalse();
        double[][] points = Case.uniform(6, problem.inputs(), 1);
        assertThat(updated.refine(options).predictMean(points))
                .containsExactly(problem.fit(Solvers.EXACT).predictMean(points), within(1e-6));
    }

    @Property(seed = "5", tries = 25)
    void anExactCorrectionOfRefinedMeansIsExact(@ForAll("small") Case problem, @ForAll boolean trend)
            throws IOException {
        Prior prior = trend ? problem.prior().withLinearTrend() : problem.prior();
        Options options = new Solvers.Choice(Method.PIVOTED, Residual.NEIGHBORS)
                .exactFor(problem.n())
                .withRefinement(1e-10);
        Model updated = Matrices.reloaded(withRest(problem, head(problem, prior, options))),
                whole = whole(problem, prior, Solvers.EXACT);
        double[][] points = Case.uniform(6, problem.inputs(), 1);
        Matrices.assertSame(updated.predict(points), whole.predict(points), 1e-6);
        assertThat(updated.predictMean(points)).containsExactly(whole.predictMean(points), within(1e-6));
        assertThat(updated.gradients(points).mean()[0])
                .containsExactly(whole.gradients(points).mean()[0], within(1e-5));
    }

    @Example
    void aPoorApproximationDoesNotSpoilRefinedMeans() {
        var problem = new Case(400, 2, Kernel.matern(1.5, 0.2), 0.01, false, 1);
        double[][] x = problem.points(), points = Case.uniform(50, 2, 1);
        double[] y = problem.targets(), exact = problem.fit(Solvers.EXACT).predictMean(points);
        Options poor =
                new Solvers.Choice(Method.PIVOTED, Residual.NEIGHBORS).atRank(2).withNeighbors(2);
        Model updated = GaussianProcess.fit(
                        Arrays.copyOf(x, 399), Arrays.copyOf(y, 399), problem.prior(), poor.withRefinement(1e-8))
                .update(new double[][] {x[399]}, new double[] {y[399]});
        assertThat(Matrices.largestGap(updated.predictMean(points), exact))
                .isLessThan(Matrices.largestGap(problem.fit(poor).predictMean(points), exact) / 5);
    }

    @Property(seed = "6", tries = 12)
    void theFactorGrowsOverRowsBeyondTheOldOnes(
            @ForAll boolean refined, @ForAll boolean corrected, @ForAll boolean greedy) throws IOException {
        double[][] x =
                IntStream.range(0, 900).mapToObj(i -> new double[] {i / 30.0}).toArray(double[][]::new);
        double[] y = Arrays.stream(x).mapToDouble(point -> Math.sin(point[0])).toArray();
        Prior prior = Prior.defaults()
                .withKernel(Kernel.se(1.5))
                .withNoise(0.01)
                .withMean(0)
                .fixed();
        Options options = new Solvers.Choice(
                        greedy ? Method.PIVOTED : Method.RPCHOLESKY, corrected ? Residual.DIAGONAL : Residual.NONE)
                .atRank(20);
        Model old = GaussianProcess.fit(
                Arrays.copyOf(x, 300), Arrays.copyOf(y, 300), prior, refined ? options.withRefinement(1e-8) : options);
        Model updated = Matrices.reloaded(
                Matrices.reloaded(old).update(Arrays.copyOfRange(x, 300, 900), Arrays.copyOfRange(y, 300, 900)));
        double[][] points = {{3}, {9.9}, {10.5}, {20}, {29}};
        Matrices.assertSame(
                updated.predict(points),
                GaussianProcess.fit(x, y, prior, Solvers.EXACT).predict(points),
                2e-3);
    }

    @Example
    void twoThousandSingleRowsDoNotDrift() {
        var problem = new Case(2050, 2, Kernel.matern(2.5, 0.3), 1e-3, false, 1);
        Options options = Options.defaults()
                .withKnots(IntStream.range(0, 40).toArray())
                .withMethod(Method.KNOTS)
                .withResidual(Residual.DIAGONAL);
        assertNoDrift(problem, options, 1e-9);
    }

    @Example
    @Tag("slow")
    void twoThousandSingleRowsLeaveAnExactModelExact() {
        assertNoDrift(new Case(2050, 2, Kernel.se(0.3), 1e-3, false, 1), Solvers.EXACT, 1e-8);
    }

    @Example
    void whatAModelLacksIsNamed() throws IOException {
        double[][] row = {{0.2, 0.4}};
        Path folder = Path.of("src/test/resources/models/v1");
        for (String whole :
                List.of("exact", "rpcholesky_neighbors", "refined_sketch_neighbors", "eigengp", "eigengp_diagonal")) {
            Model old = Model.load(folder.resolve(whole + ".model"));
            assertThat(old.update(row, new double[] {9}).predictMean(row)[0])
                    .as(whole)
                    .isGreaterThan(old.predictMean(row)[0] + 0.01);
        }
        Model knots = Model.load(folder.resolve("knots.model"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> knots.update(row, new double[1]))
                .withMessageContaining("format 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> knots.refine(Options.defaults()))
                .withMessageContaining("does not hold its rows");
        Model noiseless = GaussianProcess.fit(
                row,
                new double[1],
                Prior.defaults().withKernel(Kernel.se()).withNoise(0).fixed(),
                Solvers.EXACT);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> noiseless.update(row, new double[1]))
                .withMessageContaining("new row 1 no variance");
    }

    private static void assertNoDrift(Case problem, Options options, double tolerance) {
        double[][] x = problem.points();
        double[] y = problem.targets();
        Model model = GaussianProcess.fit(Arrays.copyOf(x, 50), Arrays.copyOf(y, 50), problem.prior(), options);
        for (int i = 50; i < x.length; i++) {
            model = model.update(new double[][] {x[i]}, new double[] {y[i]});
        }
        Matrices.assertSame(
                model.predict(problem.newPoints()), problem.fit(options).predict(problem.newPoints()), tolerance);
    }

    private static Model head(Case problem, Prior prior, Options options) {
        return GaussianProcess.fit(
                Arrays.copyOf(problem.points(), 14), Arrays.copyOf(problem.targets(), 14), prior, options);
    }

    private static Model whole(Case problem, Prior prior, Options options) {
        return GaussianProcess.fit(problem.points(), problem.targets(), prior, options);
    }

    /** Adds one row, and then all the others. */
    private static Model withRest(Case problem, Model model) {
        double[][] x = problem.points();
        double[] y = problem.targets();
        return model.update(new double[][] {x[14]}, new double[] {y[14]})
                .update(Arrays.copyOfRange(x, 15, x.length), Arrays.copyOfRange(y, 15, y.length));
    }
}
