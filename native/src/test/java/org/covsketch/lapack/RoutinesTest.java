package org.covsketch.lapack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoutinesTest {
    @Test
    void aLongCallChangesWhatAShortOneDoes() {
        double[] pinned = new SplittableRandom(1).doubles(400, 1, 2).toArray(), copied = pinned.clone();
        for (double flops : new double[] {0, Double.MAX_VALUE}) {
            double[] data = flops == 0 ? pinned : copied;
            Block a = new Block(data, 3, 9, 5, 11), c = new Block(data, 200, 9, 2, 20), tau = Block.zeros(5, 1);
            Routines routines = Provider.get().routines();
            routines.run(Routine.DGEQRF, flops, 9, 5, a, tau.entries, Block.zeros(99, 1).entries, 99);
            routines.run(Routine.DORMQR, flops, 'L', 'T', 9, 2, 5, a, tau.entries, c, Block.zeros(99, 1).entries, 99);
            routines.run(Routine.DTRSM, flops, 'L', 'U', 'N', 'N', 5, 2, 2.0, a.asInput(), c);
            assertThat(routines.call(Routine.DPOTRF, flops, 'L', 5, a)).isEqualTo(1);
        }
        assertThat(copied).containsExactly(pinned, within(1e-12));
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
    @DisabledIfSystemProperty(named = "covsketch.lapack", matches = "java", disabledReason = "it makes no native call")
    void garbageIsCollectedDuringALongCall() throws InterruptedException {
        int n = 3000;
        double[] identity = new double[n * n];
        IntStream.range(0, n).forEach(i -> identity[i * (n + 1)] = 1);
        var callsLeft = new AtomicInteger(20);
        Thread caller = Thread.ofPlatform().start(() -> {
            while (callsLeft.decrementAndGet() >= 0) {
                Lapack.cholesky(new Block(identity, 0, n, n, n));
            }
        });
        int collections = 0;
        while (collections < 3 && caller.isAlive()) {
            int call = callsLeft.get();
            boolean before = isInNativeCode(caller);
            System.gc();
            collections += before && isInNativeCode(caller) && callsLeft.get() == call ? 1 : 0;
        }
        callsLeft.set(0);
        caller.join();
        assertThat(collections).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 129, 513, 803})
    void theStepsOfTheEigensolverAddUp(int n) {
        // The matrix min(i, j) has the eigenvalues 1 / (4 sin²((2k − 1)π / (4n + 2))). The upper triangle is not read.
        double[] a = new double[n * n];
        Arrays.setAll(a, at -> at % n >= at / n ? at / n + 1 : Double.NaN);
        double[] values = Lapack.eigen(new Block(a, 0, n, n, n));
        double tolerance = 1e-14 * n * n;
        for (int k = 0; k < n; k++) {
            double angle = (2 * (n - k) - 1) * Math.PI / (2 * n + 1), overlap = 0;
            assertThat(values[k]).isCloseTo(0.25 / Math.pow(Math.sin(angle / 2), 2), within(tolerance));
            for (int i = 0; i < n; i++) {
                overlap += a[k * n + i] * Math.sin((i + 1) * angle) * 2 / Math.sqrt(2 * n + 1);
            }
            assertThat(Math.abs(overlap)).isCloseTo(1, within(1e-9));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "Linux, amd64, linux-x86_64, libopenblas.so.0",
        "Linux, aarch64, linux-arm64, libopenblas.so.0",
        "Mac OS X, aarch64, macosx-arm64, libopenblas.0.dylib",
        "Mac OS X, x86_64, macosx-x86_64, libopenblas.0.dylib",
        "Windows 11, amd64, windows-x86_64, libopenblas.dll"
    })
    void eachPlatformLooksInItsOwnJar(String system, String processor, String classifier, String file) {
        Platform platform = Platform.of(system, processor);
        assertThat(platform.classifier()).isEqualTo(classifier);
        assertThat(platform.openBlas()).isEqualTo(file);
        assertThat(BundledLibrary.find(platform).isPresent()).isEqualTo(classifier.equals("linux-x86_64"));
    }

    /** A thread's stack cannot be read during a call that pins the heap. */
    private static boolean isInNativeCode(Thread thread) {
        return Arrays.stream(thread.getStackTrace())
                .anyMatch(frame -> frame.getClassName().equals(Downcall.class.getName()));
    }
}
