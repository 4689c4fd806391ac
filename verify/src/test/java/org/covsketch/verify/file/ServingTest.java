package org.covsketch.verify.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prediction;
import org.covsketch.kernel.Kernel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What a server needs of a model: cheap small requests, and long ones that can be stopped. */
class ServingTest {
    @ParameterizedTest
    @EnumSource
    void theMeanAloneIsThePredictionsMean(ModelKind kind) {
        Model model = kind.fit();
        double[][] points = points(500);
        assertThat(model.predictMean(points))
                .containsExactly(model.predict(points).mean(), within(1e-10));
        assertThat(model.predictMean(new double[0][])).isEmpty();
        assertThatIllegalArgumentException().isThrownBy(() -> model.predictMean(new double[][] {{1, Double.NaN}}));
    }

    @ParameterizedTest
    @CsvSource({"EXACT, 2100", "PROJECTION, 3000"})
    void aMatrixInTheFileIsNotCopiedForEachRequest(ModelKind kind, int rows, @TempDir Path folder) throws IOException {
        Path file = folder.resolve("a.model");
        ModelKind.fit(
                        Kernel.matern(0.5, 0.3),
                        rows,
                        kind == ModelKind.EXACT ? kind.options : kind.options.withRank(360))
                .save(file);
        Model loaded = Model.load(file);
        double[][] points = points(384);
        Prediction together = loaded.predict(points);
        for (int count : new int[] {1, 8, 50}) {
            assertThat(loaded.predict(Arrays.copyOf(points, count)).sd())
                    .containsExactly(Arrays.copyOf(together.sd(), count), within(1e-10));
        }

        // Until C2 has compiled them, the vector loops allocate far more than the copies would.
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long allowed = Files.size(file) / 20, least = Long.MAX_VALUE;
        for (int request = 0; request < 2000 && least >= allowed; request++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            loaded.predict(Arrays.copyOf(points, 1));
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(least).isLessThan(allowed);
    }

    @Test
    void anInterruptStopsADrawAndTheWorkBehindIt() throws InterruptedException {
        Model model = ModelKind.KNOTS.fit();
        var draw = new FutureTask<>(() -> model.draw(points(2048), 1, 1));
        Thread caller = Thread.ofVirtual().start(draw);
        Optional<Thread> worker = Optional.empty();
        while (worker.isEmpty() && caller.isAlive()) {
            Thread.sleep(5);
            worker = Thread.getAllStackTraces().keySet().stream()
                    .filter(thread -> thread.getName().equals("covsketch-eigen"))
                    .findAny();
        }
        caller.interrupt();
        assertThatThrownBy(draw::get).hasCauseInstanceOf(CancellationException.class);
        while (worker.orElseThrow().isAlive()) {
            assertThat(worker.get().getStackTrace())
                    .noneMatch(frame -> frame.getMethodName().equals("multiplyByQ"));
            Thread.sleep(5);
        }
    }

    private static double[][] points(int count) {
        var random = new SplittableRandom(2);
        return Stream.generate(() -> random.doubles(2).toArray()).limit(count).toArray(double[][]::new);
    }
}
