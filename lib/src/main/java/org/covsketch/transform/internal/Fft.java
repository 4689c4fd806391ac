package org.covsketch.transform.internal;

import java.util.stream.IntStream;
import org.covsketch.simd.FourierLoops;

/**
 * The complex fast Fourier transform of a panel, in place, for lengths with no prime factor above 5.
 *
 * <p>The transform evaluates a polynomial at the roots of unity. A block holds its remainder modulo x^(p·m) − c^p, and
 * a pass of radix p splits that into the remainders modulo the p factors x^m − c·e^(−2πit/p). So a whole block shares
 * the one twiddle factor c, and the loops run over contiguous memory at any width. The outputs end up in digit-reversed
 * order, which {@link #unload} undoes.
 */
final class Fft {
    /** Blocks whose real parts are at most so many doubles are finished in the first-level cache. */
    private static final int CACHED = 2048;

    /** Entries between the real and the imaginary parts, so that the two fall in different cache sets. */
    private static final int PADDING = 5;

    private final int length;
    private final int[] radices;
    private final double[][] twiddles;

    /** The frequency that ends up at each place. */
    private final int[] frequencies;

    Fft(int length) {
        this.length = length;
        radices = radices(length);
        twiddles = new double[radices.length][];
        int[] lowest = {0}; // The lowest frequency in each block; its others follow at steps of the block count.
        for (int pass = 0; pass < radices.length; pass++) {
            int radix = radices[pass], blocks = lowest.length;
            int[] parents = lowest;
            twiddles[pass] = twiddles(radix, parents);
            lowest = IntStream.range(0, blocks * radix)
                    .map(child -> parents[child / radix] + child % radix * blocks)
                    .toArray();
        }
        frequencies = lowest;
    }

    static boolean supports(int length) {
        return IntStream.of(radices(length)).reduce(1, (a, b) -> a * b) == length;
    }

    /** Returns the entries from a real part in a panel to its imaginary part. */
    int gap() {
        return length + PADDING;
    }

    int panelLength() {
        return 2 * length + PADDING;
    }

    /** Returns the frequency that a transformed panel has at a place. */
    int frequency(int place) {
        return frequencies[place];
    }

    /** Returns the map from complex numbers, as pairs of a real and an imaginary part, to a panel. */
    Mix load() {
        return Mix.scatter(2 * length, i -> i / 2 + i % 2 * gap(), _ -> 1, panelLength());
    }

    /** Returns the map from a transformed panel to such pairs, in order of frequency. */
    Mix unload() {
        int[] places = new int[length];
        for (int place = 0; place < length; place++) {
            places[frequencies[place]] = place;
        }
        return Mix.gather(2 * length, i -> places[i / 2] + i % 2 * gap(), _ -> 1);
    }

    /** Transforms a panel in place, and returns it. */
    double[] transform(double[] panel, int width) {
        finish(panel, gap() * width, 0, 0, length * width);
        return panel;
    }

    /** Does every pass from the given one on for one block, of {@code size} real parts. */
    private void finish(double[] z, int gap, int firstPass, int block, int size) {
        if (size > CACHED && firstPass < radices.length) {
            int radix = radices[firstPass];
            FourierLoops.INSTANCE.pass(radix, z, gap, size / radix, twiddles[firstPass], block, block + 1);
            for (int child = 0; child < radix; child++) {
                finish(z, gap, firstPass + 1, block * radix + child, size / radix);
            }
            return;
        }
        for (int pass = firstPass, blocks = 1; pass < radices.length; blocks *= radices[pass++]) {
            int run = size / (blocks * radices[pass]);
            FourierLoops.INSTANCE.pass(
                    radices[pass], z, gap, run, twiddles[pass], block * blocks, (block + 1) * blocks);
        }
    }

    /** The fours go last, so that the runs of a single signal fill whole vectors for as long as they can. */
    private static int[] radices(int length) {
        IntStream.Builder radices = IntStream.builder();
        for (int radix : new int[] {5, 3}) {
            for (int rest = length; rest % radix == 0; rest /= radix) {
                radices.add(radix);
            }
        }
        int twos = Integer.numberOfTrailingZeros(length);
        if (twos % 2 == 1) {
            radices.add(2);
        }
        return IntStream.concat(radices.build(), IntStream.generate(() -> 4).limit(twos / 2))
                .toArray();
    }

    private static double[] twiddles(int radix, int[] lowestFrequencies) {
        int blocks = lowestFrequencies.length;
        double[] twiddles = new double[2 * (radix - 1) * blocks];
        for (int block = 0, t = 0; block < blocks; block++) {
            for (int power = 1; power < radix; power++) {
                double angle = -2 * Math.PI * power * lowestFrequencies[block] / (radix * blocks);
                twiddles[t++] = Math.cos(angle);
                twiddles[t++] = Math.sin(angle);
            }
        }
        return twiddles;
    }
}
