package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.covsketch.Options;
import org.covsketch.gp.CrossValidation;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;

class CrossValidationProperties {
    @Provide
    Arbitrary<Case> small() {
        return Case.any(25, 0.01, 0.5).filter(problem -> problem.n() > 2);
    }

    @Provide
    Arbitrary<Solvers.Choice> choices() {
        return Arbitraries.of(Solvers.all().toList());
    }

    @Property(seed = "1", tries = 25)
    void leavingOneOutEqualsAFoldForEachRow(@ForAll("small") Case problem, @ForAll("choices") Solvers.Choice choice) {
        Prior prior = problem.prior()
                .withRowNoise(
                        new SplittableRandom(1).doubles(problem.n(), 0, 0.2).toArray());
        Prediction refits =
                CrossValidation.predict(problem.points(), problem.targets(), problem.n(), prior, Solvers.EXACT);
        GaussianProcess process =
                GaussianProcess.fit(problem.points(), problem.targets(), prior, choice.exactFor(problem.n()));
        Matrices.assertSame(process.leaveOneOut(), refits, 1e-6);
    }

    @Property(seed = "2", tries = 20)
    void someRowsGetWhatTheyDoAmongAll(@ForAll("choices") Solvers.Choice choice) {
        GaussianProcess process = new Case(200, 2, Kernel.matern(1.5, 0.3), 0.1, false, 2)
                .fit(choice.atRank(10).withNeighbors(5));
        double[] all = process.leaveOneOut().sd();
        assertThat(process.leaveOneOut(new int[] {150, 0, 77}).getFirst().sd())
                .containsExactly(new double[] {all[150], all[0], all[77]}, within(1e-9));
    }

    @Example
    void aFoldLearnsNothingFromItsOwnRows() {
        Drawn noise = Drawn.of(40, 1, random -> random.doubles(13).toArray());
        double[] changed = noise.targets();
        changed[7] += 5;
        double before = CrossValidation.predict(
                        noise.inputs(), noise.targets(), 2, Prior.defaults(), Options.defaults())
                .mean()[7];
        assertThat(CrossValidation.predict(noise.inputs(), changed, 2, Prior.defaults(), Options.defaults())
                        .mean()[7])
                .isEqualTo(before);
    }
}
