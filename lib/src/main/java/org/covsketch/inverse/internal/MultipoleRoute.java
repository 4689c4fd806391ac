package org.covsketch.inverse.internal;

import java.util.Optional;
import org.covsketch.InvalidInputException;
import org.covsketch.KernelProduct;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.operator.Problem;
import org.covsketch.operator.SingleOperator;
import org.covsketch.operator.multipole.MultipoleCost;
import org.covsketch.operator.multipole.MultipoleOperator;
import org.covsketch.support.Check;
import org.covsketch.support.Pick;
import org.covsketch.support.Seeds;

/**
 * What the planner needs to know of the multipole product, for a problem that it suits. Iterations are cheap with it, and
 * the rows may be millions, so it goes with a small preconditioner.
 */
record MultipoleRoute(Problem problem, MultipoleCost counted) {
    /** The flops of an entry of one term of K, and those that pass while the product's code is being compiled. */
    private static final double ENTRY = 62, WARM_UP = 3e10;

    private static final int TYPICAL_ITERATIONS = 15;

    /** A product of more entries a row than this is too slow to be used unasked. */
    private static final double LINEAR_ENOUGH = 40_000;

    /** Three inputs need more neighbours, and their products cost enough to pay for them. */
    private static final NeighborChoice IN_THREE_INPUTS = NeighborChoice.single(60);

    private static final int SAMPLED_ROWS = 2048;

    /**
     * Returns the route, unless the options name another product, or leave it open and this one does not suit.
     *
     * @throws InvalidInputException if the options ask for it and it does not suit
     */
    static Optional<MultipoleRoute> of(Problem problem) {
        KernelProduct asked = problem.options().product();
        if (asked == KernelProduct.MULTIPOLE) {
            return Optional.of(counted(problem));
        }
        boolean fineEnough = MultipolePcg.definiteAccuracy(problem) >= MultipoleOperator.FINEST / 10;
        if (asked != KernelProduct.AUTO || !(problem.k() instanceof KernelCovariance) || !fineEnough) {
            return Optional.empty();
        }
        try {
            return Optional.of(counted(problem));
        } catch (InvalidInputException unsuitable) {
            return Optional.empty();
        }
    }

    private static MultipoleRoute counted(Problem problem) {
        Check.that(
                problem.k() instanceof KernelCovariance,
                "the multipole product needs points and a kernel, not a matrix; choose another product");
        var k = (KernelCovariance) problem.k();
        return new MultipoleRoute(problem, MultipoleCost.of(k.kernel(), k.points(), problem.workers()));
    }

    /** Returns whether this product was asked for, or makes a solve cheaper than any that goes through all of K. */
    boolean wins() {
        var cost = new CostModel(problem);
        double check = cost.isPassQuick() ? cost.pass() : 0;
        return problem.options().product() == KernelProduct.MULTIPOLE
                || solveCost() + check
                        < cost.cheapestProducts(
                                        TYPICAL_ITERATIONS, Planner.DEFAULT_REFINEMENT, SingleOperator.share(problem))
                                .cost();
    }

    boolean isLinear() {
        return counted.product() <= LINEAR_ENOUGH * problem.size();
    }

    double solveCost() {
        return WARM_UP + ENTRY * (counted.setup() + TYPICAL_ITERATIONS * counted.product());
    }

    NeighborChoice neighbors() {
        boolean more = counted.axes() == 3 && !problem.options().hasNeighbors() && IN_THREE_INPUTS.fits(problem.size());
        return more ? IN_THREE_INPUTS : NeighborChoice.single(problem.options().neighbors());
    }

    /** Returns the problem on a few of the rows, which shows cheaply what a factor of all of them would miss. */
    Problem sample() {
        var k = (KernelCovariance) problem.k();
        int n = problem.size();
        int[] rows = Seeds.sample(Seeds.stream(problem.options().seed(), "smoothness"), n, Math.min(n, SAMPLED_ROWS));
        Matrix points = k.points().selectRows(rows);
        double[] noise = Pick.at(problem.noise(), rows);
        return Problem.of(new KernelCovariance(k.kernel(), points), noise, problem.options());
    }
}
