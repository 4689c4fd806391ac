package org.covsketch.verify.file;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.covsketch.KernelProduct;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.Sketch;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;

/** Every kind of model that a file can hold, fitted to generated data. */
enum ModelKind {
    EXACT(Options.defaults().withMethod(Method.EXACT)),
    KNOTS(lowRank(Method.KNOTS, Residual.NONE)),
    PIVOTED_DIAGONAL(lowRank(Method.PIVOTED, Residual.DIAGONAL)),
    RPCHOLESKY_NEIGHBORS(lowRank(Method.RPCHOLESKY, Residual.NEIGHBORS)),
    RPCHOLESKY_SDD(lowRank(Method.RPCHOLESKY, Residual.SDD)),
    EIGENGP(lowRank(Method.EIGENGP, Residual.NONE).withMaxIterations(20)),
    EIGENGP_DIAGONAL(
            lowRank(Method.EIGENGP, Residual.DIAGONAL).withJointLearning().withMaxIterations(20)),
    REFINED(lowRank(Method.RPCHOLESKY, Residual.DIAGONAL).withRefinement(1e-8)),
    REFINED_MULTIPOLE(lowRank(Method.RPCHOLESKY, Residual.NEIGHBORS).withProduct(KernelProduct.MULTIPOLE)),
    REFINED_SKETCH_NEIGHBORS(lowRank(Method.SKETCH, Residual.NEIGHBORS).withRefinement(1e-8)),
    PROJECTION(lowRank(Method.PROJECTION, Residual.DIAGONAL)),
    PROJECTION_TO_TOLERANCE(Options.defaults()
            .withMethod(Method.PROJECTION)
            .withResidual(Residual.NONE)
            .withRelativeTolerance(0.1)),
    SKETCH_HADAMARD(sketch(Sketch.HADAMARD)),
    SKETCH_COSINE(sketch(Sketch.COSINE)),
    SKETCH_HARTLEY(sketch(Sketch.HARTLEY)),
    SKETCH_FOURIER(sketch(Sketch.FOURIER)),
    SKETCH_GAUSSIAN(sketch(Sketch.GAUSSIAN)),
    SKETCH_RADEMACHER(sketch(Sketch.RADEMACHER)),
    SKETCH_SPHERE(sketch(Sketch.SPHERE)),
    SKETCH_OF_FULL_RANK(sketch(Sketch.HADAMARD).withRank(24)),
    REFINED_AND_UPDATED(lowRank(Method.RPCHOLESKY, Residual.NEIGHBORS).withRefinement(1e-8)),
    MAPPED(lowRank(Method.RPCHOLESKY, Residual.NEIGHBORS).withRefinement(1e-8)),
    TARGETS_WITH_GAPS(lowRank(Method.RPCHOLESKY, Residual.NEIGHBORS)),
    SEVERAL_LOGARITHMS_WITH_TREND(lowRank(Method.RPCHOLESKY, Residual.NEIGHBORS).withRefinement(1e-8));

    static final double[][] POINTS = {{0.1, 0.9}, {0.5, 0.5}, {0.83, 0.07}, {-0.4, 1.3}, {40, 40}};

    @SuppressWarnings("ImmutableEnumChecker") // Options are immutable.
    final Options options;

    ModelKind(Options options) {
        this.options = options;
    }

    Model fit() {
        if (this == SEVERAL_LOGARITHMS_WITH_TREND || this == TARGETS_WITH_GAPS) {
            return severalLogarithmsWithTrend().withAttribute("inputs", "größe, 温度");
        }
        Kernel kernel = Kernel.parse(
                options.method() == Method.EIGENGP
                        ? "1.5 * se(length=[0.3, 0.7])"
                        : this == MAPPED
                                ? "mapped(1.5 * se(length=0.5), knots=[[0, 0.4, 1], [0, 1]], warp=[[2, 0.5], []], metric=[[1, 0.3], []], signal=[[], [0.1, -0.1]], noise=[[-1, 0, 1], []])"
                                : "1.5 * matern(nu=1.5, length=[0.3, 0.7]) + 0.1 * periodic(period=fixed(0.4), inputs=[2])");
        Model model = fit(kernel, 24, options);
        return (this == REFINED_AND_UPDATED ? model.update(new double[][] {{0.4, 0.6}}, new double[] {3}) : model)
                .withAttribute("inputs", "größe, 温度");
    }

    private Model severalLogarithmsWithTrend() {
        var random = new SplittableRandom(1);
        double[][] x =
                Stream.generate(() -> random.doubles(2).toArray()).limit(24).toArray(double[][]::new);
        double[][] y = Arrays.stream(x)
                .map(p -> new double[] {
                    2 + Math.sin(6 * p[0]) * p[1] + 0.1 * random.nextDouble(),
                    9 + 3 * Math.cos(5 * p[1]) + random.nextDouble()
                })
                .toArray(double[][]::new);
        if (this == TARGETS_WITH_GAPS) {
            y[3][1] = Double.NaN;
        }
        Prior prior = Prior.defaults()
                .withKernel(Kernel.matern(1.5, 0.4).fixed())
                .withLinearTrend()
                .withLogTransform();
        return GaussianProcess.fitSeveral(x, y, prior, options);
    }

    static Model fit(Kernel kernel, int rows, Options options) {
        var random = new SplittableRandom(1);
        double[][] x =
                Stream.generate(() -> random.doubles(2).toArray()).limit(rows).toArray(double[][]::new);
        double[] y = Arrays.stream(x)
                .mapToDouble(p -> 2 + Math.sin(6 * p[0]) * p[1] + 0.1 * random.nextGaussian())
                .toArray();
        return GaussianProcess.fit(
                x,
                y,
                Prior.defaults().withKernel(kernel).withNoise(0.02).withMean(2).fixed(),
                options);
    }

    /** Returns the mean, the latent sd and the sd at each of the points, for each target. */
    static double[] predictions(Model model) {
        return model.predictSeveral(POINTS).stream()
                .flatMap(each -> Stream.of(each.mean(), each.latentSd(), each.sd()))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    static Options lowRank(Method method, Residual residual) {
        return Options.defaults()
                .withMethod(method)
                .withResidual(residual)
                .withRank(6)
                .withNeighbors(3);
    }

    static Options sketch(Sketch sketch) {
        return lowRank(Method.SKETCH, Residual.NONE).withSketch(sketch).withSeed(7);
    }
}
