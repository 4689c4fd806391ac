package org.covsketch.transform.internal;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.covsketch.support.Pool;
import org.covsketch.support.WorkArray;

/**
 * The Hartley or cosine transform of one signal, which alone would leave vectors half empty. Every eighth entry of it is a
 * signal too, and those eight already lie side by side, so they are transformed as a batch and then joined.
 *
 * <p>With hₗ their Hartley transforms and θ = 2π/n, let zₗ = (hₗ[k] + i·hₗ[−k])·e^(−iθlk). Entry q of the Fourier transform
 * of these eight is H[K] + i·H[−K], at K = k + qn/8.
 */
public final class LoneSignal {
    private static final int PARTS = 8;

    /** Below this length the joining costs more than the vectors save. */
    private static final int SHORTEST = 64;

    private static final Fft ACROSS = new Fft(PARTS);
    private static final Pool<WorkArray> POOL = new Pool<>(WorkArray::new);

    private final int n;
    private final int part;

    /** The k up to half of a part, and that many rounded up to whole vectors. */
    private final int count, width;

    private final Pipeline parts;
    private final double[] twiddles;

    /** The cosine and sine by which the cosine transform rotates each pair of the Hartley transform's outputs. */
    private final double[] rotations;

    /** Takes a length that it {@link #suits}. */
    public LoneSignal(RealTransform basis, int n) {
        this.n = n;
        part = n / PARTS;
        count = part / 2 + 1;
        width = PARTS * Math.ceilDiv(count, PARTS);
        parts = RealTransform.HARTLEY.forward(part);
        twiddles = phasors(
                PARTS * count, i -> -2 * Math.PI / n * ((i % count) * Math.floorDiv(i, count)), 1 / Math.sqrt(PARTS));
        rotations = phasors(basis == RealTransform.COSINE ? n / 2 : 0, k -> basis.angle(n, k), 1);
    }

    public static boolean suits(int n) {
        return n >= SHORTEST && n % PARTS == 0 && n <= RealTransform.LONGEST;
    }

    /** Transforms the signal in place, or undoes that. */
    public void apply(double[] signal, boolean backward) {
        try (var lease = POOL.lease()) {
            double[] work = lease.get().atLeast(Math.max(n, ACROSS.panelLength() * width));
            if (rotations.length == 0) {
                hartley(signal, work);
            } else if (backward) {
                rotate(signal);
                hartley(signal, work);
                unfold(signal, work);
            } else {
                fold(signal, work);
                hartley(signal, work);
                rotate(signal);
            }
        }
    }

    private void hartley(double[] x, double[] panel) {
        parts.apply(x, PARTS);
        int gap = ACROSS.gap() * width;
        for (int l = 0; l < PARTS; l++) {
            twiddle(x, l, panel, gap);
        }
        ACROSS.transform(panel, width);
        for (int place = 0; place < PARTS; place++) {
            int first = ACROSS.frequency(place) * part;
            System.arraycopy(panel, place * width, x, first, count);
            for (int k = 1, from = place * width + gap, to = n - first; k < count; k++) {
                x[to - k] = panel[from + k];
            }
        }
    }

    private void twiddle(double[] h, int l, double[] panel, int gap) {
        int at = l * width;
        panel[at] = panel[at + gap] = h[l] * twiddles[0];
        for (int k = 1, t = 2 * l * count; k < count; k++) {
            double real = h[l + k * PARTS],
                    imaginary = h[n + l - k * PARTS],
                    cos = twiddles[t + 2 * k],
                    sin = twiddles[t + 2 * k + 1];
            panel[at + k] = real * cos - imaginary * sin;
            panel[at + gap + k] = real * sin + imaginary * cos;
        }
        // What another signal has left there might be subnormal, and slow.
        Arrays.fill(panel, at + count, at + width, 0);
        Arrays.fill(panel, at + gap + count, at + gap + width, 0);
    }

    /** Puts the even entries first, and then the odd ones backwards. */
    private void fold(double[] x, double[] copy) {
        System.arraycopy(x, 0, copy, 0, n);
        for (int j = 0; j < n / 2; j++) {
            x[j] = copy[2 * j];
            x[n - 1 - j] = copy[2 * j + 1];
        }
    }

    private void unfold(double[] x, double[] copy) {
        System.arraycopy(x, 0, copy, 0, n);
        for (int j = 0; j < n / 2; j++) {
            x[2 * j] = copy[j];
            x[2 * j + 1] = copy[n - 1 - j];
        }
    }

    /** Each rotation is a reflection too, and so its own inverse. */
    private void rotate(double[] x) {
        for (int k = 1; k < n / 2; k++) {
            double cos = rotations[2 * k], sin = rotations[2 * k + 1], own = x[k], mirror = x[n - k];
            x[k] = cos * own + sin * mirror;
            x[n - k] = sin * own - cos * mirror;
        }
    }

    private static double[] phasors(int count, IntToDoubleFunction angle, double size) {
        double[] pairs = new double[2 * count];
        for (int i = 0; i < count; i++) {
            pairs[2 * i] = size * Math.cos(angle.applyAsDouble(i));
            pairs[2 * i + 1] = size * Math.sin(angle.applyAsDouble(i));
        }
        return pairs;
    }
}
