package org.covsketch.simd;

/** Passes of a complex fast Fourier transform, in which each block has one twiddle factor. */
public interface FourierLoops {
    FourierLoops INSTANCE = Simd.choose(FourierLoops.class, ScalarFourierLoops::new);

    /**
     * Does the blocks {@code first} … {@code end} − 1 of a pass of radix 2, 3, 4 or 5.
     *
     * <p>A block is {@code radix} consecutive runs of real parts in z, and its imaginary parts lie {@code gap} further
     * on. Run q is multiplied by the q-th power of the block's twiddle factor, and then a discrete Fourier transform is
     * taken across the runs.
     *
     * @param w the powers 1 … radix − 1 for each block, as pairs of a real and an imaginary part
     */
    void pass(int radix, double[] z, int gap, int run, double[] w, int first, int end);
}
