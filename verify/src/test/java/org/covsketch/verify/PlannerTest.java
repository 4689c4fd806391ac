package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.KernelProduct;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.inverse.Inverse;
import org.covsketch.inverse.Plan;
import org.covsketch.kernel.Kernel;
import org.covsketch.testing.ChildJvm;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code AUTO} picks, with room and without. */
class PlannerTest {
    @Test
    void smallProblemsAreSolvedExactly() {
        assertThat(new Case(500, 2, Kernel.se(0.3), 0.01, false, 1)
                        .inverse(Options.defaults())
                        .plan()
                        .method())
                .isEqualTo(Method.EXACT);
    }

    @Test
    void aSmoothKernelGetsALowRankAndFewIterations() {
        var problem = new Case(6000, 2, Kernel.se(0.3), 0.01, false, 1);
        Inverse inverse = problem.inverse(Options.defaults());
        assertThat(inverse.plan().method()).isEqualTo(Method.RPCHOLESKY);
        assertThat(inverse.plan().rank()).isLessThan(300);
        assertThat(inverse.solve(problem.targets()).iterations()).isLessThan(5);
    }

    @Test
    void aRoughKernelGetsNeighborsWhichCutTheIterations() {
        var problem = new Case(3000, 2, Kernel.matern(0.5, 0.2), 0.001, false, 1);
        Inverse chosen = problem.inverse(Options.defaults().withRank(50));
        Inverse bare = problem.inverse(Options.defaults().withRank(50).withResidual(Residual.NONE));
        assertThat(chosen.plan().residual()).isEqualTo(Residual.NEIGHBORS);
        assertThat(4 * chosen.solve(problem.targets()).iterations())
                .isLessThan(bare.solve(problem.targets()).iterations());
    }

    @Test
    void manyIterationsTakeSinglePrecisionAndFewDoNot() {
        Plan plan = new Case(7000, 6, Kernel.matern(0.5, 1), 0.001, false, 1)
                .inverse(Options.defaults().withRefinement(1e-8))
                .plan();
        assertThat(plan.product()).isEqualTo(KernelProduct.SINGLE);
        assertThat(plan.residual()).isEqualTo(Residual.NEIGHBORS);

        var costly = new Case(7000, 6, Kernel.matern(0.7, 1), 0.001, false, 1);
        assertThat(costly.inverse(Options.defaults().withRank(50)).plan().product())
                .isEqualTo(KernelProduct.HELD);
        assertThat(costly.inverse(Options.defaults().withRank(50).withHeldMemory(0))
                        .plan()
                        .product())
                .isEqualTo(KernelProduct.TILES);
        assertThat(new Case(7000, 4, Kernel.se(2), 0.01, false, 1)
                        .inverse(Options.defaults())
                        .plan()
                        .product())
                .isEqualTo(KernelProduct.TILES);
    }

    @Test
    void drawsOfOneProblemGetOneKindOfPlan() {
        List<Plan> plans = IntStream.range(0, 5)
                .mapToObj(seed -> new Case(12_000, 4, Kernel.se(0.6), 0.01, false, seed)
                        .inverse(Options.defaults().withRefinement(1e-8))
                        .plan())
                .toList();
        assertThat(plans).allMatch(plan -> plan.residual() == Residual.NONE && plan.rank() > 300 && plan.rank() < 900);
    }

    @Test
    void tooLargeARequestIsRefusedWithTheSizeAndAnAlternative() {
        var problem = new Case(40_000, 1, Kernel.se(1), 0.1, false, 1);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> problem.inverse(Solvers.EXACT))
                .withMessageContaining("11.9 GB")
                .withMessageContaining("rpcholesky");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> problem.inverse(
                        Options.defaults().withMethod(Method.PROJECTION).withRank(20_000)))
                .withMessageContaining("lower the rank");
    }

    @Test
    @Tag("slow")
    void aFactorLargerThanTheHeapIsStreamedOrSpilled(@TempDir Path folder) throws Exception {
        ChildJvm child = ChildJvm.run(SmallHeap.class, ChildJvm.VECTORS, "-Xmx96m", "-Djava.io.tmpdir=" + folder);
        assertThat(child.out()).contains("streamed", "DIAGONAL accurate sampled", "NEIGHBORS accurate");
        assertThat(folder).isEmptyDirectory();
    }

    static final class SmallHeap {
        private SmallHeap() {}

        /** The factor takes 120 MB. */
        static void main() {
            var problem = new Case(100_000, 2, Kernel.matern(2.5, 0.5), 0.01, false, 1);
            for (Residual residual : List.of(Residual.AUTO, Residual.NEIGHBORS)) {
                GaussianProcess process = problem.fit(
                        Options.defaults().withRank(150).withResidual(residual).withNeighbors(3));
                double error = process.predict(new double[][] {{0.2, 0.3}}).mean()[0] - Math.sin(2.5);
                System.out.println(process.plan().notes() + " " + process.plan().residual()
                        + (Math.abs(error) < 0.03 ? " accurate" : " wrong")
                        + (process.accuracy().relativeResidual().isExact() ? " measured" : " sampled"));
            }
        }
    }
}
