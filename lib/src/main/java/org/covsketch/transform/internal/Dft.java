package org.covsketch.transform.internal;

/**
 * The complex discrete Fourier transform Z[k] = Σ z[j]·e^(−2πijk/n), of any length. Inputs and outputs are pairs of a
 * real and an imaginary part.
 */
final class Dft {
    private Dft() {}

    static Pipeline of(int length) {
        if (!Fft.supports(length)) {
            return byConvolution(length);
        }
        var fft = new Fft(length);
        return new Pipeline(fft.load(), inPlace(fft), fft.unload());
    }

    /**
     * Bluestein's method. With the chirp c[j] = e^(−πij²/n), Z[k] = c[k]·Σ (z[j]·c[j])·conj(c[k − j]): a convolution,
     * which a transform of any greater length can do.
     */
    private static Pipeline byConvolution(int length) {
        int padded = convolutionLength(length);
        var fft = new Fft(padded);
        Mix load = fft.load(), unload = fft.unload();
        var plain = new Pipeline(load, inPlace(fft), unload);

        double[] chirp = new double[2 * length], filter = new double[2 * padded];
        for (int j = 0; j < length; j++) {
            // Reducing j² in integers keeps the angle accurate.
            double angle = -Math.PI * (double) ((long) j * j % (2L * length)) / length;
            int mirror = (padded - j) % padded;
            chirp[2 * j] = Math.cos(angle);
            chirp[2 * j + 1] = Math.sin(angle);
            filter[2 * j] = filter[2 * mirror] = chirp[2 * j] / padded;
            filter[2 * j + 1] = filter[2 * mirror + 1] = -chirp[2 * j + 1] / padded;
        }
        plain.apply(filter, 1);

        // Transforming the reversed product inverts the first transform.
        Mix reversal = Mix.gather(2 * padded, i -> (padded - i / 2) % padded * 2 + i % 2, _ -> 1);
        Mix multiply = unload.then(times(filter, padded)).then(reversal).then(load);
        Pipeline.Core convolve = (panel, width, spare) -> {
            double[] product = spare.atLeast(width * multiply.outputs());
            multiply.apply(fft.transform(panel, width), 0, width, product, 0, width, width);
            return fft.transform(product, width);
        };
        return new Pipeline(times(chirp, padded).then(load), convolve, unload.then(times(chirp, length)));
    }

    private static Pipeline.Core inPlace(Fft fft) {
        return (panel, width, _) -> fft.transform(panel, width);
    }

    /** Returns a fast length of at least 2n − 1. A multiple of 16 keeps a single signal in whole vectors. */
    private static int convolutionLength(int length) {
        int padded = 16 * Math.ceilDiv(2 * length - 1, 16);
        while (!Fft.supports(padded)) {
            padded += 16;
        }
        return padded;
    }

    /** Returns the map that multiplies by complex factors, entry by entry, and pads with zeros to {@code count}. */
    private static Mix times(double[] factors, int count) {
        return Mix.of(2 * count, (output, sum) -> {
            int j = output / 2;
            if (output < factors.length) {
                sum.addComplex(output % 2, j, factors[2 * j], factors[2 * j + 1]);
            }
        });
    }
}
