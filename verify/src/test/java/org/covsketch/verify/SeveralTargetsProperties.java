package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prior;
import org.covsketch.matrix.Matrix;

class SeveralTargetsProperties {
    @Provide
    Arbitrary<Case> small() {
        return Case.any(60, 0.01, 0.5).filter(problem -> problem.n() > 12);
    }

    @Provide
    Arbitrary<Solvers.Choice> choices() {
        return Arbitraries.of(Solvers.all().toList());
    }

    @Property(seed = "1", tries = 60)
    void underAFixedPriorEachEqualsItsOwnFit(
            @ForAll("small") Case problem,
            @ForAll("choices") Solvers.Choice choice,
            @ForAll boolean refined,
            @ForAll boolean trend)
            throws IOException {
        double[][] x = problem.points(), y = Case.uniform(problem.n(), 3, problem.seed() + 5);
        Options plain = choice.atRank(7).withNeighbors(4), options = refined ? plain.withRefinement(1e-10) : plain;
        Prior prior =
                trend ? problem.prior().withLinearTrend() : problem.prior().withMean(0.3);
        GaussianProcess joint = GaussianProcess.fitSeveral(x, y, prior, options);
        Model loaded = Matrices.reloaded(joint);
        double[][] points = Case.uniform(6, problem.inputs(), 1);
        double sum = 0;
        for (int j = 0; j < 3; j++) {
            GaussianProcess own = GaussianProcess.fit(x, Matrix.ofRows(y).column(j), prior, options);
            Matrices.assertSame(loaded.predictSeveral(points).get(j), own.predict(points), 1e-7);
            Matrices.assertSame(Matrices.reloaded(joint.target(j)).predict(points), own.predict(points), 1e-7);
            Matrices.assertSame(
                    joint.leaveOneOut(IntStream.range(0, x.length).toArray()).get(j), own.leaveOneOut(), 1e-7);
            assertThat(loaded.target(j).scale()).isEqualTo(1);
            sum += own.logLikelihood();
        }
        assertThat(joint.logLikelihood()).isCloseTo(sum, within(1e-6));
    }

    @Example
    void eachTargetLearnsItsOwnMeanAndScale() {
        double[][] rows = Drawn.of(1200, 3, random -> {
                    double x = random.nextDouble();
                    return new double[] {
                        x,
                        Math.sin(9 * x) + 0.1 * random.nextGaussian(),
                        500 + 100 * (Math.cos(9 * x) + 0.1 * random.nextGaussian())
                    };
                })
                .rows();
        Matrix all = Matrix.ofRows(rows);
        double[][] x = all.columnRange(0, 1).toRows();
        GaussianProcess joint =
                GaussianProcess.fitSeveral(x, all.columnRange(1, 2).toRows(), Prior.defaults(), Options.defaults());
        Model second = joint.target(1);
        assertThat(joint.noise()).isCloseTo(0.01, withinPercentage(15));
        assertThat(second.noise()).isCloseTo(100, withinPercentage(15));
        Prior same = Prior.defaults()
                .withKernel(second.kernel())
                .withNoise(second.noise())
                .withMean(second.mean())
                .fixed();
        double[][] points = {{0.3}, {1.4}};
        Matrices.assertSame(
                second.predict(points),
                GaussianProcess.fit(x, all.column(2), same, Options.defaults()).predict(points),
                1e-5);
        assertThat(second.predict(points).mean()[0]).isCloseTo(500 + 100 * Math.cos(2.7), within(3.0));
    }

    @Example
    void whatCannotBeSharedIsRefused() {
        double[][] x = {{0}, {1}, {2}}, y = {{1, 4}, {2, 4}, {0, 4}};
        assertThatIllegalArgumentException()
                .isThrownBy(() -> GaussianProcess.fitSeveral(x, y, Prior.defaults(), Options.defaults()))
                .withMessageContaining("target 2 of 2 is constant");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> GaussianProcess.fitSeveral(
                        x, y, Prior.defaults(), Options.defaults().withMethod(Method.EIGENGP)))
                .withMessageContaining("cannot fit several");
    }
}
