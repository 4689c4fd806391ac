package org.covsketch.bench.peer;

import static java.lang.foreign.MemorySegment.NULL;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.covsketch.bench.peer.NativeLibrary.pointerTo;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.covsketch.matrix.Matrix;
import org.jtransforms.dct.DoubleDCT_1D;
import org.jtransforms.dht.DoubleDHT_1D;

/**
 * Other transforms of each row of a matrix, in place, with each signal contiguous.
 *
 * <p>Scaling to an orthonormal result is not charged to them. Repeated unscaled transforms would overflow, so taking the
 * answer leaves zeros, which cost the same to transform.
 */
public final class TransformPeers {
    private static final int FFTW_MEASURE = 0;
    private static final int FFTW_DHT = 2;
    private static final int FFTW_REDFT10 = 5;

    private TransformPeers() {}

    public static boolean hasFftw() {
        return fftwLibrary().isPresent();
    }

    /** One measured plan for the whole batch. */
    public static Work fftw(boolean cosine, Matrix signals) {
        NativeLibrary fftw = fftwLibrary().orElseThrow(() -> new IllegalStateException("FFTW is missing"));
        int n = signals.columns();
        double[] input = signals.transpose().data();
        MemorySegment data = NativeLibrary.offHeap(input), kind = pointerTo(cosine ? FFTW_REDFT10 : FFTW_DHT);
        MemorySegment plan = fftw.call(
                "fftw_plan_many_r2r",
                1,
                pointerTo(n),
                signals.rows(),
                data,
                NULL,
                1,
                n,
                data,
                NULL,
                1,
                n,
                kind,
                FFTW_MEASURE);
        return new Work(
                () -> data.copyFrom(MemorySegment.ofArray(input)),
                fftw.bind("fftw_execute_r2r", plan, data, data),
                () -> {
                    Matrix answer = scaled(data.toArray(JAVA_DOUBLE), n, cosine, cosine ? 0.5 : 1);
                    data.fill((byte) 0);
                    return answer;
                });
    }

    public static Work jTransforms(boolean cosine, Matrix signals) {
        int n = signals.columns();
        double[] data = signals.transpose().data();
        var dct = new DoubleDCT_1D(n);
        var dht = new DoubleDHT_1D(n);
        return oneByOne(data, n, cosine, cosine ? at -> dct.forward(data, at, false) : at -> dht.forward(data, at));
    }

    /** The textbook loop of butterflies. */
    public static Work scalarHadamard(Matrix signals) {
        int n = signals.columns();
        double[] data = signals.transpose().data();
        return oneByOne(data, n, false, at -> butterflies(data, at, n));
    }

    private static void butterflies(double[] x, int first, int n) {
        for (int half = 1; half < n; half *= 2) {
            for (int block = first; block < first + n; block += 2 * half) {
                for (int i = block; i < block + half; i++) {
                    double a = x[i], b = x[i + half];
                    x[i] = a + b;
                    x[i + half] = a - b;
                }
            }
        }
    }

    private static Work oneByOne(double[] data, int n, boolean cosine, IntConsumer transformAt) {
        Runnable step = () -> {
            for (int at = 0; at < data.length; at += n) {
                transformAt.accept(at);
            }
        };
        return new Work(step, () -> {
            Matrix answer = scaled(data.clone(), n, cosine, 1);
            Arrays.fill(data, 0);
            return answer;
        });
    }

    private static Matrix scaled(double[] data, int n, boolean cosine, double factor) {
        Arrays.setAll(data, i -> data[i] * factor * Math.sqrt((cosine && i % n > 0 ? 2.0 : 1.0) / n));
        return Matrix.wrap(data, n, data.length / n).transpose();
    }

    @SuppressWarnings("restricted") // FFTW is under the GPL, so it is only ever the user's own copy.
    private static Optional<NativeLibrary> fftwLibrary() {
        String name = System.getProperty("os.name").startsWith("Mac") ? "libfftw3.3.dylib" : "libfftw3.so.3";
        try {
            return Optional.of(new NativeLibrary(SymbolLookup.libraryLookup(name, Arena.global())));
        } catch (IllegalArgumentException missing) {
            return Optional.empty();
        }
    }
}
