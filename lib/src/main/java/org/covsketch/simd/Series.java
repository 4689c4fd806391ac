package org.covsketch.simd;

/** The constants of the exponential and the sine, which a vector loop and its twin share. */
interface Series {
    /** Adding this rounds a number to an integer, and leaves that integer in the low bits of the sum. */
    double ROUNDER = 0x1.8p52;

    int BIAS = Double.MAX_EXPONENT;
    int FRACTION_BITS = 52;
    double LN2 = 0x1.62e42fefa39efp-1;
    double LN2_TAIL = 0x1.abc9e3b39803fp-56;

    // (exp(−r) − 1 + r)/r² for |r| ≤ ln(2)/2: the Taylor series, economised to degree 9 by Chebyshev polynomials.
    double E0 = 0.5000000000000001,
            E1 = -0.1666666666666667,
            E2 = 0.04166666666662413,
            E3 = -0.008333333333326136,
            E4 = 0.001388888891721154,
            E5 = -0.00019841269874817515,
            E6 = 2.4801521299750923e-05,
            E7 = -2.75572554044176e-06,
            E8 = 2.7620086491464514e-07,
            E9 = -2.5105215165649368e-08;

    // (sin(πf) − πf)/f³ in f², for |f| ≤ 1/2, economised likewise.
    double S0 = -5.16771278004997,
            S1 = 2.55016403987734,
            S2 = -0.5992645293203435,
            S3 = 0.08214588659676154,
            S4 = -0.0073704307197400174,
            S5 = 0.0004663008747334139,
            S6 = -2.1906203454074582e-05,
            S7 = 7.725763588340914e-07;
}
