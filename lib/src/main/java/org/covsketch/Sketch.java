package org.covsketch;

/** The random matrix Ω that {@code SKETCH} and {@code PROJECTION} multiply K by. All are about equally accurate. */
public enum Sketch {
    /** Random signs, the Walsh–Hadamard transform and a sample of its outputs: O(n² log rank), and the fastest. Where no power of two lies between the rank and n it would lose rank, and {@link #HARTLEY} stands in. */
    HADAMARD,
    /** As {@link #HADAMARD}, with the cosine transform (DCT-II). */
    COSINE,
    /** As {@link #HADAMARD}, with the Hartley transform. */
    HARTLEY,
    /** As {@link #HADAMARD}, with the Fourier transform's real cosine and sine pairs. */
    FOURIER,
    /** Independent normal entries: O(n²·rank). */
    GAUSSIAN,
    /** Independent entries of equal size and random sign: O(n²·rank). */
    RADEMACHER,
    /** Columns drawn uniformly from the unit sphere: O(n²·rank). */
    SPHERE
}
