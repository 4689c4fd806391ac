package org.covsketch.gp.family;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.gp.internal.Regression;
import org.covsketch.inverse.internal.Blueprint;
import org.covsketch.inverse.internal.Planner;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.operator.Problem;
import org.jspecify.annotations.Nullable;

/**
 * Conditions a latent process on outcomes. The planner is asked once: every step keeps its factor and its neighbours,
 * and changes only the noise.
 */
public final class LatentFit {
    /** Beyond this many rows, a rough solver takes the first steps, and shows the planner what noise to expect. */
    private static final int PILOTED_ROWS = 1000;

    private static final int PILOT_RANK = 128, PILOT_NEIGHBORS = 20, PILOT_STEPS = 30;
    private static final double PILOT_TOLERANCE = 0.03;

    /** Newton's last step all but squares its error. Variational steps only shrink theirs, and matter less. */
    private static final double NEWTON_TOLERANCE = 3e-4, VARIATIONAL_TOLERANCE = 1e-3;

    private static final int MOST_STEPS = 300;

    /** Beyond this many rows, a dense inverse in each of many steps is too dear to choose unasked. */
    private static final int MOST_INVERTED_ROWS = 4096;

    private final Kernel kernel;
    private final Matrix inputs;
    private final Blueprint blueprint;
    private final LatentMode mode;
    private @Nullable Regression last;

    private LatentFit(
            Kernel kernel, Matrix inputs, Blueprint blueprint, Function<ModeSearch.Regressions, LatentMode> search) {
        this.kernel = kernel;
        this.inputs = inputs;
        this.blueprint = blueprint;
        mode = search.apply(this::regress);
    }

    /** Finds the mode with the solver that the options ask for. It does not depend on whether the values were learned. */
    public static LatentFit of(Kernel kernel, Matrix inputs, ModeSearch search, Options options) {
        var k = new KernelCovariance(kernel, inputs);
        boolean piloted =
                k.size() > PILOTED_ROWS && !options.isStreaming() && BigMatrix.fitsHeap(2 * PILOT_RANK, k.size());
        LatentValues start = piloted
                ? rough(kernel, inputs, search, options)
                : LatentValues.start(search.data(), search.law(), search.mean());
        boolean variational = search.law().needsVariances();
        Blueprint blueprint = plan(k, search.noise(start), options);
        if (variational && blueprint.isDense() && options.method() == Method.AUTO && k.size() > MOST_INVERTED_ROWS) {
            blueprint = plan(k, search.noise(start), options.withMethod(Method.RPCHOLESKY));
        }
        // A step is no more accurate than its solve.
        double tolerance = Math.max(
                variational ? VARIATIONAL_TOLERANCE : NEWTON_TOLERANCE,
                10 * options.refinement().orElse(0));
        int steps = options.maxIterations().orElse(MOST_STEPS);
        return new LatentFit(
                kernel, inputs, blueprint, regressions -> search.run(start, regressions, tolerance, steps));
    }

    public LatentMode mode() {
        return mode;
    }

    /** Returns the last step, whose predictions are those of the latent function less its mean. */
    public Regression regression() {
        return Objects.requireNonNull(last);
    }

    /** Says which accuracy was not reached. */
    public Optional<String> shortfall() {
        return mode.converged()
                ? regression().shortfall()
                : Optional.of("the mode of the latent function did not converge in " + mode.steps()
                        + " steps; allow more iterations, or use more neighbours or the method exact");
    }

    /** Returns values near the mode, from a cheap solver. Of the options it takes the seed, the pool and the listener. */
    public static LatentValues rough(Kernel kernel, Matrix inputs, ModeSearch search, Options options) {
        LatentValues start = LatentValues.start(search.data(), search.law(), search.mean());
        Options rough = Options.defaults()
                .withMethod(Method.RPCHOLESKY)
                .withRank(Math.min(PILOT_RANK, inputs.rows()))
                .withNeighbors(PILOT_NEIGHBORS)
                .withoutRefinement()
                .withSeed(options.seed())
                .withProgress(options.progress());
        Blueprint blueprint = plan(
                new KernelCovariance(kernel, inputs),
                search.noise(start),
                options.pool().map(rough::withPool).orElse(rough));
        LatentMode mode = new LatentFit(
                        kernel,
                        inputs,
                        blueprint,
                        regressions -> search.run(start, regressions, PILOT_TOLERANCE, PILOT_STEPS))
                .mode;
        return mode.converged() ? mode.latent() : mode.origin();
    }

    private static Blueprint plan(KernelCovariance k, double[] noise, Options options) {
        return Planner.forRegression(Problem.of(k, noise, options));
    }

    private ModeSearch.Weighted regress(double[] targets, double[] noise) {
        // Two dense factors need not fit in memory together.
        last = null;
        var regression = new Regression(kernel, inputs, blueprint.withNoise(noise), Matrix.wrap(targets));
        last = regression;
        return new ModeSearch.Weighted(regression.alpha().column(0), regression.solver());
    }
}
