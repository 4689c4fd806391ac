package org.covsketch.transform.internal;

import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;

/**
 * The real orthonormal transforms. The cosine and Fourier transforms are the Hartley transform, with its input
 * reordered and each pair of outputs k and n − k rotated.
 */
public enum RealTransform {
    /** Takes only lengths that are powers of two. */
    HADAMARD,
    /** The DCT-II. */
    COSINE,
    HARTLEY,
    /** Output k is the cosine of frequency k up to n/2, and after that the sine of frequency n − k. */
    FOURIER;

    /** The widest panel of the longest convolution must fit in an array. */
    static final int LONGEST = 1 << 25;

    /** Doubles for each entry, while the maps of a transform are being multiplied together. */
    private static final int PLAN_SPACE = 32, CONVOLUTION_PLAN_SPACE = 160;

    /** Returns the transform of the given length. */
    public Pipeline forward(int n) {
        requireRoom(n);
        return switch (this) {
            case HADAMARD -> Hadamard.pipeline(n);
            case HARTLEY -> hartley(n);
            case COSINE, FOURIER ->
                hartley(n).between(Mix.scatter(n, place(n), _ -> 1, n), rotation(n, k -> mirrored(n, k)));
        };
    }

    /** Returns its inverse, which is its transpose. */
    public Pipeline inverse(int n) {
        if (this == HADAMARD || this == HARTLEY) {
            return forward(n);
        }
        requireRoom(n);
        return hartley(n).between(rotation(n, k -> mirrored(n, (n - k) % n)), Mix.gather(n, place(n), _ -> 1));
    }

    private static void requireRoom(int n) {
        Check.that(n <= LONGEST, "length must be at most %s, but is %s", LONGEST, n);
        int space = Fft.supports(n) ? PLAN_SPACE : CONVOLUTION_PLAN_SPACE;
        Memory.require((double) space * n, "a transform of length " + n, "use a shorter length");
    }

    /** For the cosine, Makhoul's order (1980): the even inputs ascending, then the odd ones descending. */
    private IntUnaryOperator place(int n) {
        return this == COSINE ? j -> j % 2 == 0 ? j / 2 : n - 1 - j / 2 : j -> j;
    }

    private Mix rotation(int n, IntToDoubleFunction mirrorWeight) {
        return Mix.of(n, (k, sum) -> {
            if (k == 0 || 2 * k == n) {
                sum.add(k, 1);
            } else {
                sum.add(k, Math.cos(angle(n, k)));
                sum.add(n - k, mirrorWeight.applyAsDouble(k));
            }
        });
    }

    /** Returns the weight of the Hartley output n − k in output k. */
    private double mirrored(int n, int k) {
        return Math.sin(angle(n, k));
    }

    double angle(int n, int k) {
        if (this == COSINE) {
            return Math.PI * (0.25 + 0.5 * k / n);
        }
        return Math.PI * (2 * k < n ? 0.25 : 0.75);
    }

    /** Each output is the real part of the Fourier transform's, less the imaginary part. */
    private static Pipeline hartley(int n) {
        double scale = 1 / Math.sqrt(n);
        if (n % 2 == 1) {
            Mix realLessImaginary = Mix.of(n, (k, sum) -> sum.addComplex(0, k, scale, scale));
            return Dft.of(n).between(Mix.scatter(n, j -> 2 * j, _ -> 1, 2 * n), realLessImaginary);
        }
        // The even and the odd inputs pass as the two parts of a complex signal of half the length, and the symmetry
        // of a real signal's transform tells them apart again.
        int half = n / 2;
        Mix untangle = Mix.of(n, (k, sum) -> {
            double cos = Math.cos(2 * Math.PI * k / n), sin = Math.sin(2 * Math.PI * k / n);
            sum.addComplex(0, k % half, scale / 2 * (1 + cos - sin), scale / 2 * (1 - cos - sin));
            sum.addComplex(0, (n - k) % half, scale / 2 * (1 - cos + sin), scale / 2 * (-1 - cos - sin));
        });
        return Dft.of(half).between(Mix.gather(n, j -> j, _ -> 1), untangle);
    }
}
