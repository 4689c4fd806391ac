package org.covsketch.bench.tasks;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.mcmc.Marginal;
import org.covsketch.mcmc.Posterior;
import org.covsketch.mcmc.Proposal;
import org.covsketch.mcmc.Sampler;
import org.covsketch.mcmc.Sampling;

/** The speed of the Gibbs sampler. */
public final class SamplingSuite {
    private static final int INPUTS = 3;
    private static final int REPEATS = 3;

    private SamplingSuite() {}

    public static void run(Measurer session, SuiteReport report) {
        int rows = session.size(4000, 100);
        effectiveDraws(session, report, Simulated.of(rows));
        double small = iterationSeconds(session, Simulated.of(rows)),
                large = iterationSeconds(session, Simulated.of(10 * rows));
        report.add(Comparison.atMost(
                "a Gibbs iteration at n = " + 10 * rows, 1, large, 1.5, "the same at n = " + rows, small, "s"));
        report.note(
                "An iteration is timed on one chain at rank 64 on 32 lengths, as the median of three runs after a first.");
    }

    private static void effectiveDraws(Measurer session, SuiteReport report, Simulated data) {
        long start = System.nanoTime();
        Posterior gibbs = data.sample(Sampling.defaults().withSampler(Sampler.GIBBS), Options.defaults());
        double seconds = (System.nanoTime() - start) / 1e9;

        Sampling metropolis = Sampling.defaults().withSampler(Sampler.METROPOLIS);
        int chains = 2, kept = session.size(600, 50), timed = 10;
        Posterior mixing =
                data.sample(metropolis.withChains(chains).withBurnIn(100).withIterations(kept), Options.defaults());
        Proposal stay = Proposal.independent(
                _ -> gibbs.parameters().stream()
                        .mapToDouble(name -> Math.log(gibbs.marginal(name).mean()))
                        .toArray(),
                _ -> 0);
        Posterior dense = data.sample(
                metropolis
                        .withChains(1)
                        .withBurnIn(0)
                        .withIterations(timed)
                        .withStart(gibbs.marginal("noise").mean())
                        .withProposal(stay),
                Options.defaults().withMethod(Method.EXACT));
        // A chain evaluates the likelihood twice before its first iteration.
        double denseSeconds = dense.samplingTime().toNanos() / 1e9 / (timed + 2) * chains * kept;

        report.add(Comparison.ofTimes(
                        "an effective draw at n = " + data.targets.length + ", set-up included",
                        Runtime.getRuntime().availableProcessors(),
                        seconds / leastEss(gibbs),
                        "our Metropolis on the dense likelihood",
                        denseSeconds / leastEss(mixing),
                        100)
                .withoutPeer());
        report.note(
                "Gibbs runs with every default on a smooth function of three inputs, and each side is judged by its worst"
                        + " parameter. A dense chain long enough to measure would take a quarter of an hour, so its time is that of"
                        + " twelve dense evaluations, scaled up, and its mixing is that of the same adaptive sampler on a factor of"
                        + " nearly the same posterior. Its set-up and burn-in are not charged to it.");
        ResultTable table = report.table(
                "posteriors", "The two posteriors", "sampler", "rank", "length", "its sd", "noise", "least ESS");
        for (Posterior posterior : List.of(gibbs, mixing)) {
            Marginal length = posterior.marginal("length");
            table.row(
                    posterior.grid().isEmpty() ? "metropolis" : "gibbs",
                    posterior.plan().rank(),
                    length.mean(),
                    length.sd(),
                    posterior.marginal("noise").mean(),
                    leastEss(posterior));
        }
    }

    private static double iterationSeconds(Measurer session, Simulated data) {
        int iterations = session.size(100_000, 100);
        Sampling sampling = Sampling.defaults()
                .withLengths(
                        IntStream.range(0, 32).mapToDouble(i -> 0.3 + 0.01 * i).toArray())
                .withChains(1)
                .withBurnIn(0)
                .withIterations(iterations);
        Options options = Options.defaults().withMethod(Method.KNOTS).withRank(64);
        double[] seconds = DoubleStream.generate(
                        () -> data.sample(sampling, options).samplingTime().toNanos() / 1e9)
                .limit(1 + REPEATS)
                .toArray();
        return Arrays.stream(seconds).skip(1).sorted().toArray()[REPEATS / 2] / iterations;
    }

    private static double leastEss(Posterior posterior) {
        return posterior.parameters().stream()
                .mapToDouble(name -> posterior.marginal(name).ess())
                .min()
                .orElseThrow();
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Simulated(double[][] inputs, double[] targets) {
        static Simulated of(int rows) {
            var random = new SplittableRandom(1);
            double[][] inputs = Stream.generate(() -> random.doubles(INPUTS).toArray())
                    .limit(rows)
                    .toArray(double[][]::new);
            return new Simulated(
                    inputs,
                    Arrays.stream(inputs)
                            .mapToDouble(
                                    x -> Math.sin(6 * x[0]) + Math.cos(5 * x[1] * x[2]) + random.nextGaussian(0, 0.3))
                            .toArray());
        }

        Posterior sample(Sampling sampling, Options options) {
            return Posterior.sample(inputs, targets, sampling, options);
        }
    }
}
