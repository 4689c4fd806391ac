package org.covsketch.inverse.internal;

import java.util.Comparator;
import java.util.Set;
import java.util.stream.Stream;
import org.covsketch.KernelProduct;
import org.covsketch.Method;
import org.covsketch.Residual;
import org.covsketch.geometry.SinglePoints;
import org.covsketch.inverse.Plan;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.kernel.internal.KernelSplit;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.operator.Problem;
import org.covsketch.operator.SingleOperator;
import org.covsketch.support.Lazy;

/** What each piece of work costs, in flops of a matrix product. The figures are fixed, so plans repeat. */
public final class CostModel {
    /** What an unasked improvement in accuracy may cost: some seconds on a small machine. */
    static final double WORTH_SPENDING = 5e11;

    /** What a pass that only reports may cost, however cheap the fit was. */
    static final double WORTH_REPORTING = 2e11;

    private static final double ENTRY = 50;
    private static final double ENTRY_PER_INPUT = 6;

    /** An entry in single precision: of one term, and of its distance for each input. */
    private static final double SINGLE_ENTRY = 17, SINGLE_PER_INPUT = 1, FURTHER_COLUMN = 3;

    /** An entry of a held matrix in a product, which memory bounds; and what taking the memory for it is worth. */
    private static final double HELD_ENTRY = 26, STORED_ENTRY = 400;

    /** Beyond this ratio of its rounding to the noise, single precision is likely to stall the iteration. */
    private static final double STALLING_ROUNDING = 10;

    /** A row of a multipole product with one column, roughly. */
    private static final double MULTIPOLE_ROW = 1e5;

    /** An entry of a factor or a residual in a product with a vector. */
    private static final double STREAMED_ENTRY = 25;

    /** Putting a row in order and finding its neighbours. */
    private static final double SEARCHED_ROW = 4e5;

    /** Enough rows to tell how many labels a category has. */
    private static final int SAMPLED_ROWS = 128;

    private final Problem problem;
    private final Lazy<Double> singlePass = new Lazy<>(this::singlePass);

    public CostModel(Problem problem) {
        this.problem = problem;
    }

    /** Returns whether a pass over K, made only for a report, would be small beside the work so far or quick anyway. */
    public boolean affordsPass(Plan plan) {
        boolean quadraticAlready =
                Set.of(Method.EXACT, Method.SKETCH, Method.PROJECTION).contains(plan.method())
                        || plan.residual() == Residual.SDD;
        return quadraticAlready || isPassQuick() || pass() <= factor(plan.rank());
    }

    boolean isPassQuick() {
        return pass() <= WORTH_REPORTING;
    }

    double pass() {
        return entry() * entries();
    }

    double exact() {
        return Math.pow(problem.size(), 3) / 3 + pass();
    }

    /** Finding a column factor and sweeping over it. */
    double factor(int rank) {
        return (double) problem.size() * rank * (2.5 * rank + entry());
    }

    /** Finding the neighbours, and one dense factorisation for each group of rows. */
    double neighbors(NeighborChoice neighbors, int rank) {
        if (neighbors.count() == 0) {
            return 0;
        }
        double size = Math.min(neighbors.members(), problem.size());
        double group = size * size * (0.6 * size + 1.4 * rank + entry() + (neighbors.shared() ? 100 : 0));
        double scan = problem.k() instanceof KernelCovariance k
                ? entries() * (20 + 4 * k.points().columns())
                : 2 * pass();
        return problem.size() * (SEARCHED_ROW + group / neighbors.own()) + (neighbors.shared() ? scan : 0);
    }

    /** Returns the cheaper of two ways to neighbours that serve as an approximation, unless the options fix their count. */
    NeighborChoice lightNeighbors(int rank) {
        var single = NeighborChoice.single(problem.options().neighbors());
        boolean shares = !problem.options().hasNeighbors()
                && NeighborChoice.LIGHT.fitsBeside(rank, problem.size())
                && neighbors(NeighborChoice.LIGHT, rank) < neighbors(single, rank);
        return shares ? NeighborChoice.LIGHT : single;
    }

    /** Applying the approximate inverse once. */
    double precondition(NeighborChoice neighbors, int rank) {
        return 2 * STREAMED_ENTRY * problem.size() * (rank + neighbors.members());
    }

    /**
     * Lists the products that go through all of K and may serve so many iterations, and returns the cheapest.
     *
     * @param heldShare the share of K that the memory at hand can hold
     */
    Products cheapestProducts(double iterations, double tolerance, double heldShare) {
        // A round in single precision gains about five digits, and ends with a pass in double precision.
        double rounds = 1 - Math.log10(tolerance) / 5, steps = Math.max(iterations, 2 * rounds);
        double single = steps * singlePass.get() + rounds * pass();
        KernelProduct asked = problem.options().product();
        boolean open = asked == KernelProduct.AUTO || asked == KernelProduct.MULTIPOLE;
        boolean stalls = SingleOperator.roundingOverNoise(problem) >= STALLING_ROUNDING;
        return Stream.of(
                        new Products(KernelProduct.TILES, (iterations + 1) * pass()),
                        new Products(KernelProduct.SINGLE, single),
                        new Products(
                                KernelProduct.HELD,
                                single
                                        + heldShare
                                                * (entries() * (STORED_ENTRY + steps * HELD_ENTRY)
                                                        - (steps - 1) * singlePass.get())))
                .filter(way -> open ? (way.kind == KernelProduct.TILES || !stalls) : way.kind == asked)
                .min(Comparator.comparingDouble(Products::cost))
                .orElseThrow();
    }

    /** One product of a kind that goes through all of K, once it is prepared. */
    double product(KernelProduct kind) {
        double held = kind == KernelProduct.HELD ? SingleOperator.share(problem) : 0;
        return kind == KernelProduct.TILES ? pass() : held * entries() * HELD_ENTRY + (1 - held) * singlePass.get();
    }

    /** One product in single precision with several columns, which share its entries. */
    double singleProduct(int columns) {
        return singlePass.get() + (columns - 1) * entries() * FURTHER_COLUMN;
    }

    /** One product with each of so many columns, which go some at a time. */
    double products(KernelProduct kind, double columns, int atOnce) {
        if (kind == KernelProduct.MULTIPOLE) {
            return columns * MULTIPOLE_ROW * problem.size();
        }
        return Math.ceil(columns / atOnce) * product(kind)
                + columns * entries() * FURTHER_COLUMN * (kind == KernelProduct.TILES ? 2 : 1);
    }

    /** Terms without a form in single precision cost what they do in double, and a little for their rounding. */
    private double singlePass() {
        if (!(problem.k() instanceof KernelCovariance k)) {
            return 1.1 * pass();
        }
        var split = new KernelSplit(
                Kernels.unmapped(k.kernel()),
                k.points().rowRange(0, Math.min(k.size(), SAMPLED_ROWS)),
                SinglePoints.LARGEST);
        return entries()
                * (split.decays().stream()
                                .mapToDouble(term -> SINGLE_ENTRY
                                        + SINGLE_PER_INPUT * term.coordinates().columns())
                                .sum()
                        + split.rest().map(rest -> 1.1 * entry(rest, k)).orElse(0.0));
    }

    private double entries() {
        return (double) problem.size() * problem.size() / 2;
    }

    private double entry() {
        return problem.k() instanceof KernelCovariance k ? entry(k.kernel(), k) : ENTRY;
    }

    private static double entry(Kernel kernel, KernelCovariance k) {
        return Math.max(1, Kernels.varyingParts(kernel))
                * (ENTRY + ENTRY_PER_INPUT * k.points().columns());
    }

    /** A kind of product, and the cost of all that a solve takes of it. */
    record Products(KernelProduct kind, double cost) {}
}
