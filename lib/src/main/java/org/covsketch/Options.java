package org.covsketch;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;

/** The solver's choices, the seed, the pool and the progress listener. Immutable: each {@code with} returns a copy. */
public final class Options {
    private static final Options DEFAULTS = new Options(new Values());

    private final Values values;

    private Options(Values values) {
        this.values = values;
    }

    /** Returns the options that leave every choice to the planner, with a fixed seed, on every processor. */
    public static Options defaults() {
        return DEFAULTS;
    }

    /** Sets how the low-rank factor is found. */
    public Options withMethod(Method method) {
        return with(v -> v.method = Objects.requireNonNull(method, "method"));
    }

    /** Sets the correction for what the factor misses. */
    public Options withResidual(Residual residual) {
        return with(v -> v.residual = Objects.requireNonNull(residual, "residual"));
    }

    /** Sets the random matrix of {@code SKETCH} and {@code PROJECTION}. The default is {@code HADAMARD}. */
    public Options withSketch(Sketch sketch) {
        return with(v -> v.sketch = Objects.requireNonNull(sketch, "sketch"));
    }

    /** Sets the rank, or with a tolerance the most that it may take. Every method stops at the numerical rank. */
    public Options withRank(int rank) {
        return with(v -> v.rank = OptionalInt.of(Check.atLeast("rank", rank, 0)));
    }

    /** Asks for the smallest rank found with ‖K − UUᵀ‖_F ≤ tolerance. */
    public Options withTolerance(double tolerance) {
        return withTolerance(tolerance, false);
    }

    /** Asks for the smallest rank found with ‖K − UUᵀ‖_F ≤ share·‖K‖_F. */
    public Options withRelativeTolerance(double share) {
        return withTolerance(share, true);
    }

    /** Selects {@code KNOTS}, on these rows of K, counted from 0. */
    public Options withKnots(int... rows) {
        return withMethod(Method.KNOTS).with(v -> v.knots = rows.clone());
    }

    /** Sets the columns that {@code PROJECTION} takes beyond the rank and cuts at the end. The default is 10. */
    public Options withOversampling(int columns) {
        return with(v -> v.oversampling = Check.atLeast("oversampling", columns, 0));
    }

    /** Sets the passes that {@code PROJECTION} makes beyond its two. The default is 0. */
    public Options withPowerSteps(int steps) {
        return with(v -> v.powerSteps = Check.atLeast("powerSteps", steps, 0));
    }

    /** Makes {@code PROJECTION} to a rank keep the best of several draws of Ω. The default is 1. */
    public Options withDraws(int draws) {
        return with(v -> v.draws = Check.atLeast("draws", draws, 1));
    }

    /**
     * Sets the neighbours a row of {@code NEIGHBORS}; a prediction takes twice as many. The default is 30, and the planner may
     * give the rows more where that speeds up refinement.
     */
    public Options withNeighbors(int neighbors) {
        return with(v -> v.neighbors = OptionalInt.of(Check.atLeast("neighbors", neighbors, 0)));
    }

    /** Caps the off-diagonal non-zeros a row of {@code SDD}. The default is 128. */
    public Options withMaxNonZeros(int perRow) {
        return with(v -> v.maxNonZeros = Check.atLeast("maxNonZeros", perRow, 0));
    }

    /** Makes {@code EIGENGP} learn its basis and its weights at once (EigenGP*), and not one after the other. */
    public Options withJointLearning() {
        return with(v -> v.jointLearning = true);
    }

    /**
     * Makes a column method choose its knots on a sample and compute rows of the factor when they are needed, as it does
     * unasked when the factor would not fit in memory. It needs a rank, and the residual {@code NONE} or {@code DIAGONAL}.
     */
    public Options withStreaming() {
        return with(v -> v.streaming = true);
    }

    /**
     * Refines solves by conjugate gradients on the true matrix C until ‖b − Cx‖ ≤ relativeResidual·‖b‖. Unasked, an
     * inverse refines to 1e-6, and a regression does so only where the planner finds it worth the passes.
     */
    public Options withRefinement(double relativeResidual) {
        Check.that(
                relativeResidual > 0 && relativeResidual < 1,
                "refinement must be a relative residual between 0 and 1, but is %s",
                relativeResidual);
        return with(v -> {
            v.refinement = OptionalDouble.of(relativeResidual);
            v.mayRefine = true;
        });
    }

    /** Solves with the approximate inverse alone. */
    public Options withoutRefinement() {
        return with(v -> {
            v.refinement = OptionalDouble.empty();
            v.mayRefine = false;
        });
    }

    /** Caps the iterations of refinement, by default at 2000, or the evaluations with which {@code EIGENGP} learns. */
    public Options withMaxIterations(int iterations) {
        return with(v -> v.maxIterations = OptionalInt.of(Check.atLeast("maxIterations", iterations, 1)));
    }

    /** Sets how refinement multiplies by K. */
    public Options withProduct(KernelProduct product) {
        return with(v -> v.product = Objects.requireNonNull(product, "product"));
    }

    /**
     * Caps the bytes that {@code HELD} takes off the heap, for all solves that run at once. The default is the heap's
     * maximum, or less if the machine or its container has less left.
     */
    public Options withHeldMemory(long bytes) {
        Check.that(bytes >= 0, "heldMemory must not be negative, but is %s", bytes);
        return with(v -> v.heldMemory = OptionalLong.of(bytes));
    }

    /** Sets the seed of every random choice. One seed gives one result, at any thread count. */
    public Options withSeed(long seed) {
        return with(v -> v.seed = seed);
    }

    /** Runs on as many threads as the pool's parallelism, the caller's among them. */
    public Options withPool(ForkJoinPool pool) {
        return with(v -> v.pool = Objects.requireNonNull(pool, "pool"));
    }

    /** Sets who hears of progress. To stop work, interrupt its thread: it throws {@code CancellationException}. */
    public Options withProgress(ProgressListener listener) {
        return with(v -> v.progress = Objects.requireNonNull(listener, "listener"));
    }

    /** Returns the method. */
    public Method method() {
        return values.method;
    }

    /** Returns the residual. */
    public Residual residual() {
        return values.residual;
    }

    /** Returns the kind of random matrix. */
    public Sketch sketch() {
        return values.sketch;
    }

    /** Returns the rank, if one was set. */
    public OptionalInt rank() {
        return values.rank;
    }

    /** Returns the tolerance, if one was set. */
    public OptionalDouble tolerance() {
        return values.tolerance;
    }

    /** Returns whether the tolerance is a share of ‖K‖_F. */
    public boolean isToleranceRelative() {
        return values.toleranceIsRelative;
    }

    /** Returns the caller's knots, if there are any. */
    public Optional<int[]> knots() {
        return Optional.ofNullable(values.knots).map(int[]::clone);
    }

    /** Returns the columns taken beyond the rank. */
    public int oversampling() {
        return values.oversampling;
    }

    /** Returns the power steps. */
    public int powerSteps() {
        return values.powerSteps;
    }

    /** Returns the draws of Ω. */
    public int draws() {
        return values.draws;
    }

    /** Returns the neighbours a row. */
    public int neighbors() {
        return values.neighbors.orElse(30);
    }

    /** Returns whether the neighbours a row were set, and so are not the planner's to choose. */
    public boolean hasNeighbors() {
        return values.neighbors.isPresent();
    }

    /** Returns the cap on non-zeros a row. */
    public int maxNonZeros() {
        return values.maxNonZeros;
    }

    /** Returns whether EigenGP learns everything at once. */
    public boolean isJointLearning() {
        return values.jointLearning;
    }

    /** Returns whether streaming was asked for. */
    public boolean isStreaming() {
        return values.streaming;
    }

    /** Returns the relative residual that was asked for. */
    public OptionalDouble refinement() {
        return values.refinement;
    }

    /** Returns false when refinement was turned off. */
    public boolean mayRefine() {
        return values.mayRefine;
    }

    /** Returns the cap on iterations, if one was set. */
    public OptionalInt maxIterations() {
        return values.maxIterations;
    }

    /** Returns how refinement multiplies by K. */
    public KernelProduct product() {
        return values.product;
    }

    /** Returns the cap on the bytes held off the heap, if one was set. */
    public OptionalLong heldMemory() {
        return values.heldMemory;
    }

    /** Returns the seed. */
    public long seed() {
        return values.seed;
    }

    /** Returns the pool, if one was set. */
    public Optional<ForkJoinPool> pool() {
        return Optional.ofNullable(values.pool);
    }

    /** Returns the progress listener. */
    public ProgressListener progress() {
        return values.progress;
    }

    private Options withTolerance(double tolerance, boolean relative) {
        return with(v -> {
            v.tolerance = OptionalDouble.of(Check.positive("tolerance", tolerance));
            v.toleranceIsRelative = relative;
        });
    }

    private Options with(Consumer<Values> change) {
        Values copy = values.copy();
        change.accept(copy);
        return new Options(copy);
    }

    /** Changed only before it is put in a final field. */
    private static final class Values implements Cloneable {
        Method method = Method.AUTO;
        Residual residual = Residual.AUTO;
        Sketch sketch = Sketch.HADAMARD;
        OptionalInt rank = OptionalInt.empty();
        OptionalDouble tolerance = OptionalDouble.empty();
        boolean toleranceIsRelative;
        int @Nullable [] knots;
        int oversampling = 10;
        int powerSteps;
        int draws = 1;
        OptionalInt neighbors = OptionalInt.empty();
        int maxNonZeros = 128;
        boolean jointLearning;
        boolean streaming;
        OptionalDouble refinement = OptionalDouble.empty();
        boolean mayRefine = true;
        OptionalInt maxIterations = OptionalInt.empty();
        KernelProduct product = KernelProduct.AUTO;
        OptionalLong heldMemory = OptionalLong.empty();
        long seed = 1;

        @Nullable
        ForkJoinPool pool;

        ProgressListener progress = (_, _) -> {};

        Values copy() {
            try {
                return (Values) clone();
            } catch (CloneNotSupportedException e) {
                throw new AssertionError(e);
            }
        }
    }
}
