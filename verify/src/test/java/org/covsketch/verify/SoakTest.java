package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.testing.ChildJvm;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A server with a heap of 256 MB answers mixed requests on a pool of 200 threads, and then on virtual threads. */
class SoakTest {
    private static final int ROUNDS = 5;

    @TempDir
    Path folder;

    @Test
    @Tag("slow")
    void aFewRequestsForEachThreadLeaveLittleBehind() throws Exception {
        soak(4000);
    }

    @Test
    @Tag("slow")
    void memoryIsFlatOverAHundredThousandRequests() throws Exception {
        soak(100_000);
    }

    private void soak(int requests) throws Exception {
        // The slots that a pool keeps grow with the processors, so their number is fixed.
        ChildJvm server = ChildJvm.run(
                Server.class,
                ChildJvm.VECTORS,
                "-Xmx256m",
                "-XX:ActiveProcessorCount=2",
                "-Drequests=" + requests,
                "-Dfolder=" + folder);
        double[] megabytes =
                server.out().lines().mapToDouble(Double::parseDouble).toArray();
        System.out.println("MB in use before the requests and after each round: " + Arrays.toString(megabytes));
        assertThat(megabytes).hasSize(1 + 2 * ROUNDS);
        assertThat(Arrays.stream(megabytes).max().orElseThrow()).isLessThan(megabytes[0] + 8);
        assertThat(megabytes[2 * ROUNDS]).isLessThan(megabytes[2] + 2);
    }

    static final class Server {
        private Server() {}

        static void main() throws Exception {
            List<Supplier<double[]>> kinds = kindsOfRequest();
            List<double[]> answers = kinds.stream().map(Supplier::get).toList();
            printMemory();
            try (ExecutorService pool = Executors.newFixedThreadPool(200);
                    ExecutorService virtual = Executors.newVirtualThreadPerTaskExecutor()) {
                for (int round = 0; round < 2 * ROUNDS; round++) {
                    serve(round < ROUNDS ? pool : virtual, kinds, answers);
                    printMemory();
                }
            }
        }

        /** Two requests that shared scratch space would spoil each other's answers. */
        private static void serve(ExecutorService threads, List<Supplier<double[]>> kinds, List<double[]> answers)
                throws Exception {
            List<Future<Boolean>> correct = IntStream.range(0, Integer.getInteger("requests") / (2 * ROUNDS))
                    .map(request -> request % kinds.size())
                    .mapToObj(kind ->
                            threads.submit(() -> Arrays.equals(kinds.get(kind).get(), answers.get(kind))))
                    .toList();
            for (Future<Boolean> request : correct) {
                if (!request.get()) {
                    throw new AssertionError("an answer changed");
                }
            }
        }

        private static List<Supplier<double[]>> kindsOfRequest() throws IOException {
            double[][] one = points(1), eight = points(8);
            Options lowRank = Options.defaults().withMethod(Method.RPCHOLESKY).withResidual(Residual.DIAGONAL);
            List<Supplier<double[]>> kinds = new ArrayList<>();
            for (Options options : List.of(
                    Options.defaults().withMethod(Method.EXACT),
                    lowRank.withRank(512),
                    lowRank.withRank(64).withResidual(Residual.NEIGHBORS),
                    lowRank.withRank(64).withMethod(Method.SKETCH),
                    lowRank.withRank(64).withRefinement(1e-6))) {
                Model model = loaded(options, Path.of(System.getProperty("folder"), kinds.size() + ".model"));
                kinds.add(() -> model.predict(one).sd());
                kinds.add(() -> model.predict(eight).sd());
                kinds.add(() -> model.predictMean(eight));
                kinds.add(() -> model.draw(eight, 1, 1)[0]);
            }
            return kinds;
        }

        /** The rows are enough for an exact model's factor to stay in its file. */
        private static Model loaded(Options options, Path file) throws IOException {
            double[][] x = points(1100);
            double[] y =
                    Arrays.stream(x).mapToDouble(p -> Math.sin(6 * p[0]) * p[1]).toArray();
            Prior prior = Prior.defaults()
                    .withKernel(Kernel.matern(0.5, 0.3))
                    .withNoise(0.01)
                    .fixed();
            GaussianProcess.fit(x, y, prior, options).save(file);
            return Model.load(file);
        }

        private static double[][] points(int count) {
            var random = new SplittableRandom(count);
            return Stream.generate(() -> random.doubles(2).toArray())
                    .limit(count)
                    .toArray(double[][]::new);
        }

        /** Counts the heap and direct memory. The latter is freed by another thread after a collection, and a thread that
         * warms a vector loop may make garbage meanwhile, so the least of a few readings counts. */
        private static void printMemory() throws InterruptedException {
            long least = Long.MAX_VALUE;
            for (int i = 0; i < 3; i++) {
                Thread.sleep(50);
                System.gc();
                least = Math.min(least, bytesInUse());
            }
            System.out.println(Math.round(least / 1e4) / 100.0);
        }

        private static long bytesInUse() {
            long direct = ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                    .filter(pool -> pool.getName().equals("direct"))
                    .mapToLong(BufferPoolMXBean::getMemoryUsed)
                    .sum();
            return direct
                    + ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
        }
    }
}
