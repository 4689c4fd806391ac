package org.covsketch.cli.flags;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.covsketch.KernelProduct;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.Sketch;
import org.covsketch.cli.report.Session;
import org.covsketch.inverse.Plan;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that choose how the covariance matrix is factored and solved. */
public final class SolverFlags {
    @Option(
            names = "--method",
            paramLabel = "M",
            converter = Methods.class,
            completionCandidates = Methods.class,
            description = "How to find the low-rank factor U: ${COMPLETION-CANDIDATES} (default: auto).")
    private Method method = Method.AUTO;

    @Option(
            names = "--residual",
            paramLabel = "R",
            converter = Residuals.class,
            completionCandidates = Residuals.class,
            description = "How to correct for what U misses: ${COMPLETION-CANDIDATES} (default: auto).")
    private Residual residual = Residual.AUTO;

    @Option(
            names = "--sketch",
            paramLabel = "S",
            converter = Sketches.class,
            completionCandidates = Sketches.class,
            description = "The random matrix of sketch and projection: ${COMPLETION-CANDIDATES} (default: hadamard).")
    private @Nullable Sketch sketch;

    @Option(names = "--rank", paramLabel = "N", description = "The columns of U.")
    private @Nullable Integer rank;

    @Option(
            names = "--tolerance",
            paramLabel = "T",
            description = "Find a rank with |K - UU'| at most T in the Frobenius norm; 1%% is relative to |K|.")
    private @Nullable String tolerance;

    @Option(names = "--max-rank", paramLabel = "N", description = "The most that --tolerance may take.")
    private @Nullable Integer maxRank;

    @Option(
            names = "--refine",
            paramLabel = "R|off",
            description = "Iterate on the true matrix to this relative residual, or never.")
    private @Nullable String refine;

    @Option(
            names = "--product",
            paramLabel = "P",
            converter = KernelProducts.class,
            completionCandidates = KernelProducts.class,
            description = "How refinement multiplies by K: ${COMPLETION-CANDIDATES} (default: auto).")
    private KernelProduct product = KernelProduct.AUTO;

    @Option(
            names = "--held-memory",
            paramLabel = "SIZE",
            description =
                    "The most memory for holding K, such as 500m or 4g (default: the heap's maximum, or what is free).")
    private @Nullable String heldMemory;

    @Option(
            names = "--max-iterations",
            paramLabel = "N",
            description = "The cap on refinement (default: 2000), and on a family's steps (default: 300).")
    private @Nullable Integer maxIterations;

    @Option(
            names = "--neighbors",
            paramLabel = "N",
            description = "Neighbours a row, for neighbors (default: 30, or more to speed up refinement).")
    private @Nullable Integer neighbors;

    @Option(names = "--max-nonzeros", paramLabel = "N", description = "Non-zeros a row, for sdd (default: 128).")
    private @Nullable Integer maxNonZeros;

    @Option(names = "--oversampling", paramLabel = "N", description = "Extra columns, for projection (default: 10).")
    private @Nullable Integer oversampling;

    @Option(names = "--power-steps", paramLabel = "N", description = "Extra passes, for projection (default: 0).")
    private @Nullable Integer powerSteps;

    @Option(names = "--best-of", paramLabel = "N", description = "Random draws to try, for projection (default: 1).")
    private @Nullable Integer bestOf;

    @Option(
            names = "--knots",
            paramLabel = "ROW",
            split = ",",
            description = "Use the method knots on these rows, counted from 0.")
    private List<Integer> knots = new ArrayList<>();

    @Option(names = "--joint", description = "Learn the basis and its weights at once, for eigengp.")
    private boolean joint;

    @Option(names = "--stream", description = "Recompute rows of U, and do not hold it. Takes a column method.")
    private boolean stream;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of every random choice (default: 1).")
    private long seed = Options.defaults().seed();

    @Mixin
    private ThreadFlags threads = new ThreadFlags();

    /** Returns the options that the flags describe, or throws {@link IllegalArgumentException} naming a bad one. */
    public Options options(Session session) {
        Options options = threads.options(session)
                .withMethod(method)
                .withResidual(residual)
                .withProduct(product)
                .withSeed(seed);
        options = heldMemory == null ? options : options.withHeldMemory(ByteSize.parse("--held-memory", heldMemory));
        options = withRefinement(withKnots(withSize(options)), refine);
        options = sketch == null ? options : options.withSketch(sketch);
        options = joint ? options.withJointLearning() : options;
        options = stream ? options.withStreaming() : options;
        options = set(options, Options::withMaxIterations, "--max-iterations", maxIterations, 1);
        options = set(options, Options::withNeighbors, "--neighbors", neighbors, 0);
        options = set(options, Options::withMaxNonZeros, "--max-nonzeros", maxNonZeros, 0);
        options = set(options, Options::withOversampling, "--oversampling", oversampling, 0);
        options = set(options, Options::withPowerSteps, "--power-steps", powerSteps, 0);
        return set(options, Options::withDraws, "--best-of", bestOf, 1);
    }

    /** Warns of each flag that belongs to a method or residual other than the one that ran. */
    public void warnOfUnused(Plan plan, Session session) {
        Map<String, String> unused = new LinkedHashMap<>();
        if (sketch != null && plan.method() != Method.SKETCH && plan.method() != Method.PROJECTION) {
            unused.put("--sketch", "--method sketch or projection");
        }
        if ((oversampling != null || powerSteps != null || bestOf != null) && plan.method() != Method.PROJECTION) {
            unused.put("--oversampling, --power-steps or --best-of", "--method projection");
        }
        if (joint && plan.method() != Method.EIGENGP) {
            unused.put("--joint", "--method eigengp");
        }
        if (neighbors != null && plan.residual() != Residual.NEIGHBORS) {
            unused.put("--neighbors", "--residual neighbors");
        }
        if (maxNonZeros != null && plan.residual() != Residual.SDD) {
            unused.put("--max-nonzeros", "--residual sdd");
        }
        if (heldMemory != null && product != KernelProduct.AUTO && product != KernelProduct.HELD) {
            unused.put("--held-memory", "--product held or auto");
        }
        unused.forEach((flag, owner) -> session.warn(flag + " has no effect without " + owner));
    }

    private Options withSize(Options options) {
        if (tolerance == null) {
            Check.that(maxRank == null, "--max-rank caps a --tolerance; without one, use --rank");
            // A sparse residual can do without a factor. The others would be left with no correlation at all.
            boolean sparse = residual == Residual.NEIGHBORS || residual == Residual.SDD;
            return set(options, Options::withRank, "--rank", rank, sparse ? 0 : 1);
        }
        Check.that(rank == null, "give --rank or --tolerance, not both; --max-rank caps a tolerance");
        Amount amount = Amount.parse("--tolerance", tolerance, "a number such as 0.1 or 1%");
        double value = Check.positive("--tolerance", amount.value());
        Options tolerant = amount.percentage() ? options.withRelativeTolerance(value) : options.withTolerance(value);
        return set(tolerant, Options::withRank, "--max-rank", maxRank, 1);
    }

    private Options withKnots(Options options) {
        if (knots.isEmpty()) {
            return options;
        }
        Check.that(method == Method.AUTO || method == Method.KNOTS, "--knots goes only with --method knots");
        return options.withKnots(
                knots.stream().mapToInt(row -> Check.atLeast("--knots", row, 0)).toArray());
    }

    /** Returns the options with what {@code --refine} says, if it was given. */
    public static Options withRefinement(Options options, @Nullable String refine) {
        if (refine == null) {
            return options;
        }
        return refine.equalsIgnoreCase("off")
                ? options.withoutRefinement()
                : options.withRefinement(
                        Amount.share("--refine", refine, "off or a relative residual between 0 and 1"));
    }

    private static Options set(
            Options options,
            BiFunction<Options, Integer, Options> with,
            String flag,
            @Nullable Integer value,
            int least) {
        return value == null ? options : with.apply(options, Check.atLeast(flag, value, least));
    }

    static final class Methods extends Choice<Method> {
        Methods() {
            super(Method.values());
        }
    }

    static final class Residuals extends Choice<Residual> {
        Residuals() {
            super(Residual.values());
        }
    }

    static final class Sketches extends Choice<Sketch> {
        Sketches() {
            super(Sketch.values());
        }
    }

    static final class KernelProducts extends Choice<KernelProduct> {
        KernelProducts() {
            super(KernelProduct.values());
        }
    }
}
