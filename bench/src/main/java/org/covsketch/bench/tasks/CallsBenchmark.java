package org.covsketch.bench.tasks;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.covsketch.Options;
import org.covsketch.bench.harness.Measured;
import org.covsketch.bench.peer.OpenBlasPeer;
import org.covsketch.bench.peer.Work;
import org.covsketch.inverse.Eigenpairs;
import org.covsketch.inverse.Inverse;
import org.covsketch.inverse.Svd;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.Tsqr;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Workers;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** What users do with their own matrices. {@code calls.py} does the same with NumPy, SciPy and scikit-learn. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class CallsBenchmark extends Measured {
    @Param({"factor", "noises", "eigenpairs", "svd", "squares", "dgels", "solve", "whiten", "correlate"})
    public String call;

    /** Divides the rows. */
    @Param("1")
    public int shrink;

    private Supplier<Object> work;

    @Setup
    public void prepare() {
        int many = 20_000 / shrink, few = 3000 / shrink;
        work = switch (call) {
            case "factor" -> factorModel(many);
            case "noises" -> noises(Generated.of(few, 8, 1));
            case "eigenpairs" -> {
                double[][] points = Generated.of(few, 8, 1).points();
                yield () -> Eigenpairs.top(Covariance.of(Kernel.se(1), points).centered(), 10)
                        .vectors();
            }
            case "svd" -> {
                // Each column is a little shorter than the last, so the spectrum decays slowly.
                Matrix a = Dense.gaussian(many, 1000 / shrink, new SplittableRandom(1));
                IntStream.range(0, a.columns()).forEach(j -> Dense.scale(1 / Math.sqrt(j + 1), a.columnRange(j, 1)));
                yield () -> Svd.top(a, 50 / shrink).left();
            }
            case "squares", "dgels" -> leastSquares(uniform(many, 200, 1), uniform(many, 1, 2));
            default -> roots(SolveTask.GENERATED.rows(many));
        };
    }

    @Benchmark
    public Object call() {
        return work.get();
    }

    private static Supplier<Object> factorModel(int assets) {
        Matrix loadings = Dense.gaussian(assets, 50, new SplittableRandom(1));
        double[] specific = new SplittableRandom(2).doubles(assets, 0.5, 1.5).toArray(),
                b = uniform(assets, 1, 3).data();
        return () -> Inverse.of(Covariance.ofFactor(loadings), specific, Options.defaults())
                .solve(b);
    }

    private static Supplier<Object> noises(Generated data) {
        Options alone = Options.defaults().withPool(new ForkJoinPool(1));
        return () -> {
            Inverse inverse = Inverse.of(Covariance.of(Kernel.se(1), data.points()), 1, alone);
            return IntStream.range(0, 30)
                    .mapToObj(i -> inverse.withNoise(Math.pow(10, -i / 10.0)))
                    .map(each -> List.of(each.solve(data.targets()), each.diagonal()))
                    .toList();
        };
    }

    private Supplier<Object> leastSquares(Matrix a, Matrix b) {
        if (call.equals("squares")) {
            return () -> Tsqr.of(a).solve(b);
        }
        Matrix ours = Tsqr.of(a).solve(b);
        Work peer = new OpenBlasPeer(Workers.common().threads()).leastSquares(a, b);
        requireSame(ours, peer.runOnce());
        return peer::runOnce;
    }

    private Supplier<Object> roots(Generated data) {
        Inverse inverse =
                Inverse.of(Covariance.of(Kernel.parse(SolveTask.GENERATED.kernel()), data.points()), Generated.NOISE);
        return switch (call) {
            case "solve" -> () -> inverse.solve(data.targets());
            case "whiten" -> () -> inverse.whiten(data.targets());
            case "correlate" -> () -> inverse.correlate(data.targets());
            default -> throw new IllegalArgumentException("no such call: " + call);
        };
    }
}
