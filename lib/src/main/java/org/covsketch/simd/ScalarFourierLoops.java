package org.covsketch.simd;

/** Each butterfly leaves out the first {@code done} entries of every run, so that it can finish a vector loop. */
final class ScalarFourierLoops implements FourierLoops {
    static final double SIN_THIRD = Math.sin(2 * Math.PI / 3);
    static final double COS_FIFTH = Math.cos(2 * Math.PI / 5), COS_TWO_FIFTHS = Math.cos(4 * Math.PI / 5);
    static final double SIN_FIFTH = Math.sin(2 * Math.PI / 5), SIN_TWO_FIFTHS = Math.sin(4 * Math.PI / 5);

    @Override
    public void pass(int radix, double[] z, int gap, int run, double[] w, int first, int end) {
        pass(radix, z, gap, run, w, first, end, 0);
    }

    static void pass(int radix, double[] z, int gap, int run, double[] w, int first, int end, int done) {
        // Short runs are the usual case here, so the blocks make the inner loop.
        for (int lane = done; lane < run; lane++) {
            switch (radix) {
                case 2 -> radix2(z, gap, run, w, first, end, lane);
                case 3 -> radix3(z, gap, run, w, first, end, lane);
                case 4 -> radix4(z, gap, run, w, first, end, lane);
                default -> radix5(z, gap, run, w, first, end, lane);
            }
        }
    }

    private static void radix2(double[] z, int gap, int run, double[] w, int first, int end, int lane) {
        for (int block = first; block < end; block++) {
            int i = 2 * run * block + lane, j = i + gap;
            double r0 = z[i], i0 = z[j];
            double r1 = real(z, i + run, gap, w, 2 * block), i1 = imaginary(z, i + run, gap, w, 2 * block);
            z[i] = r0 + r1;
            z[j] = i0 + i1;
            z[i + run] = r0 - r1;
            z[j + run] = i0 - i1;
        }
    }

    private static void radix3(double[] z, int gap, int run, double[] w, int first, int end, int lane) {
        for (int block = first; block < end; block++) {
            int i = 3 * run * block + lane, j = i + gap, t = 4 * block;
            double r1 = real(z, i + run, gap, w, t), i1 = imaginary(z, i + run, gap, w, t);
            double r2 = real(z, i + 2 * run, gap, w, t + 2), i2 = imaginary(z, i + 2 * run, gap, w, t + 2);
            double evenR = z[i] - 0.5 * (r1 + r2), evenI = z[j] - 0.5 * (i1 + i2);
            double oddR = SIN_THIRD * (r1 - r2), oddI = SIN_THIRD * (i1 - i2);
            z[i] += r1 + r2;
            z[j] += i1 + i2;
            storePair(z, i + run, i + 2 * run, gap, evenR, evenI, oddR, oddI);
        }
    }

    private static void radix4(double[] z, int gap, int run, double[] w, int first, int end, int lane) {
        for (int block = first; block < end; block++) {
            int i = 4 * run * block + lane, j = i + gap, t = 6 * block;
            double r0 = z[i], i0 = z[j];
            double r1 = real(z, i + run, gap, w, t), i1 = imaginary(z, i + run, gap, w, t);
            double r2 = real(z, i + 2 * run, gap, w, t + 2), i2 = imaginary(z, i + 2 * run, gap, w, t + 2);
            double r3 = real(z, i + 3 * run, gap, w, t + 4), i3 = imaginary(z, i + 3 * run, gap, w, t + 4);
            z[i] = (r0 + r2) + (r1 + r3);
            z[j] = (i0 + i2) + (i1 + i3);
            z[i + 2 * run] = (r0 + r2) - (r1 + r3);
            z[j + 2 * run] = (i0 + i2) - (i1 + i3);
            storePair(z, i + run, i + 3 * run, gap, r0 - r2, i0 - i2, r1 - r3, i1 - i3);
        }
    }

    private static void radix5(double[] z, int gap, int run, double[] w, int first, int end, int lane) {
        for (int block = first; block < end; block++) {
            int i = 5 * run * block + lane, j = i + gap, t = 8 * block;
            double r0 = z[i], i0 = z[j];
            double r1 = real(z, i + run, gap, w, t), i1 = imaginary(z, i + run, gap, w, t);
            double r2 = real(z, i + 2 * run, gap, w, t + 2), i2 = imaginary(z, i + 2 * run, gap, w, t + 2);
            double r3 = real(z, i + 3 * run, gap, w, t + 4), i3 = imaginary(z, i + 3 * run, gap, w, t + 4);
            double r4 = real(z, i + 4 * run, gap, w, t + 6), i4 = imaginary(z, i + 4 * run, gap, w, t + 6);
            z[i] = r0 + (r1 + r4) + (r2 + r3);
            z[j] = i0 + (i1 + i4) + (i2 + i3);
            double evenR = r0 + COS_FIFTH * (r1 + r4) + COS_TWO_FIFTHS * (r2 + r3);
            double evenI = i0 + COS_FIFTH * (i1 + i4) + COS_TWO_FIFTHS * (i2 + i3);
            double oddR = SIN_FIFTH * (r1 - r4) + SIN_TWO_FIFTHS * (r2 - r3);
            double oddI = SIN_FIFTH * (i1 - i4) + SIN_TWO_FIFTHS * (i2 - i3);
            storePair(z, i + run, i + 4 * run, gap, evenR, evenI, oddR, oddI);
            evenR = r0 + COS_TWO_FIFTHS * (r1 + r4) + COS_FIFTH * (r2 + r3);
            evenI = i0 + COS_TWO_FIFTHS * (i1 + i4) + COS_FIFTH * (i2 + i3);
            oddR = SIN_TWO_FIFTHS * (r1 - r4) - SIN_FIFTH * (r2 - r3);
            oddI = SIN_TWO_FIFTHS * (i1 - i4) - SIN_FIFTH * (i2 - i3);
            storePair(z, i + 2 * run, i + 3 * run, gap, evenR, evenI, oddR, oddI);
        }
    }

    /** Returns the real part of an entry times a twiddle factor. */
    private static double real(double[] z, int at, int gap, double[] w, int t) {
        return z[at] * w[t] - z[at + gap] * w[t + 1];
    }

    private static double imaginary(double[] z, int at, int gap, double[] w, int t) {
        return z[at] * w[t + 1] + z[at + gap] * w[t];
    }

    /** Stores even − i·odd and even + i·odd: the outputs at a frequency and at its negative. */
    private static void storePair(
            double[] z, int at, int mirror, int gap, double evenR, double evenI, double oddR, double oddI) {
        z[at] = evenR + oddI;
        z[at + gap] = evenI - oddR;
        z[mirror] = evenR - oddI;
        z[mirror + gap] = evenI + oddR;
    }
}
