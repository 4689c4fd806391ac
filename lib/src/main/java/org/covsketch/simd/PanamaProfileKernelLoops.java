package org.covsketch.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.covsketch.simd.Lanes.LANES;
import static org.covsketch.simd.Lanes.SPECIES;

import java.util.Objects;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;

final class PanamaProfileKernelLoops extends Drilled implements ProfileKernelLoops, Series {
    /** Adding these to a number's bits carries into its exponent when its significand reaches √2. */
    private static final long CARRY_AT_SQRT2 = Double.doubleToLongBits(1) - Double.doubleToLongBits(Math.sqrt(0.5));

    // (2 atanh(s) − 2s)/s³ in s², for |s| ≤ 3 − 2√2, economised likewise.
    private static final double L0 = 0.666666666666667,
            L1 = 0.3999999999989895,
            L2 = 0.28571428626199113,
            L3 = 0.22222211101879027,
            L4 = 0.18182891314269,
            L5 = 0.15331654528864494,
            L6 = 0.14617220101703512;

    @Override
    public void decay(double scale, double rate, double[] x, double[] out, int n) {
        exponentials(false, scale, 0, 0, rate, x, out, n);
    }

    @Override
    public void rootDecay(double c0, double c1, double c2, double rate, double[] x, double[] out, int n) {
        exponentials(true, c0, c1, c2, rate, x, out, n);
    }

    /**
     * Uses exp(−z) = 2ᵐ exp(−r) on two vectors, a and b, whose chains of multiply-adds hide each other's latency while
     * the square roots run on the divider. A large z becomes the one whose 2ᵐ has no bits set, and so is exactly 0.
     */
    private void exponentials(
            boolean root, double c0, double c1, double c2, double rate, double[] x, double[] out, int n) {
        if (idle) {
            return;
        }
        DoubleVector flush = broadcast(SPECIES, FLUSH),
                vanishing = broadcast(SPECIES, BIAS * LN2),
                ln2 = broadcast(SPECIES, LN2),
                ln2Tail = broadcast(SPECIES, LN2_TAIL);
        DoubleVector constant = broadcast(SPECIES, c0);
        if (n == 0) {
            return;
        }
        DoubleVector za = fromArray(SPECIES, x, 0).mul(rate),
                zb = fromArray(SPECIES, x, LANES).mul(rate);
        if (root) {
            za = za.sqrt();
            zb = zb.sqrt();
        }
        za = za.blend(vanishing, flush.lt(za));
        zb = zb.blend(vanishing, flush.lt(zb));
        for (int i = 0; i < n; i += 2 * LANES) {
            // Each round starts the next one's z, so that the long wait for a square root is over by then.
            int next = Math.min(i + 2 * LANES, n - 2 * LANES);
            DoubleVector na = fromArray(SPECIES, x, next).mul(rate),
                    nb = fromArray(SPECIES, x, next + LANES).mul(rate);
            if (root) {
                na = na.sqrt();
                nb = nb.sqrt();
            }
            DoubleVector ta = za.fma(-1 / LN2, ROUNDER + BIAS), tb = zb.fma(-1 / LN2, ROUNDER + BIAS);
            DoubleVector ma = ta.sub(ROUNDER + BIAS), mb = tb.sub(ROUNDER + BIAS);
            DoubleVector ra = ma.fma(ln2Tail, ma.fma(ln2, za)), rb = mb.fma(ln2Tail, mb.fma(ln2, zb));
            DoubleVector qa = ra.mul(ra), qb = rb.mul(rb);
            DoubleVector pa = ra.fma(E9, E8).fma(qa, ra.fma(E7, E6)),
                    pb = rb.fma(E9, E8).fma(qb, rb.fma(E7, E6));
            pa = pa.fma(qa, ra.fma(E5, E4));
            pb = pb.fma(qb, rb.fma(E5, E4));
            pa = pa.fma(qa, ra.fma(E3, E2));
            pb = pb.fma(qb, rb.fma(E3, E2));
            pa = pa.fma(qa, ra.fma(E1, E0)).fma(qa, ra.neg());
            pb = pb.fma(qb, rb.fma(E1, E0)).fma(qb, rb.neg());
            DoubleVector sa =
                    ta.reinterpretAsLongs().lanewise(LSHL, FRACTION_BITS).reinterpretAsDoubles();
            DoubleVector sb =
                    tb.reinterpretAsLongs().lanewise(LSHL, FRACTION_BITS).reinterpretAsDoubles();
            if (root) {
                sa = sa.mul(za.fma(c2, c1).fma(za, constant));
                sb = sb.mul(zb.fma(c2, c1).fma(zb, constant));
            } else {
                sa = sa.mul(constant);
                sb = sb.mul(constant);
            }
            pa.fma(sa, sa).intoArray(out, i);
            pb.fma(sb, sb).intoArray(out, i + LANES);
            za = na.blend(vanishing, flush.lt(na));
            zb = nb.blend(vanishing, flush.lt(nb));
        }
    }

    /** Writes 1 + q = 2ᵉ(1 + f) with 1 + f within √2 of 1, and log(1 + f) = 2 atanh(s) with s = f/(2 + f). */
    @Override
    public void log1p(double rate, double[] x, double[] out, int n) {
        Objects.checkFromIndexSize(0, n, Math.min(x.length, out.length));
        DoubleVector l0 = broadcast(SPECIES, L0),
                l1 = broadcast(SPECIES, L1),
                l2 = broadcast(SPECIES, L2),
                l3 = broadcast(SPECIES, L3),
                l4 = broadcast(SPECIES, L4);
        DoubleVector rates = broadcast(SPECIES, rate),
                ln2 = broadcast(SPECIES, LN2),
                largest = broadcast(SPECIES, 0x1p1000),
                infinity = broadcast(SPECIES, Double.POSITIVE_INFINITY);
        for (int i = 0; i < n; i += LANES) {
            DoubleVector q = fromArray(SPECIES, x, i).mul(rates);
            LongVector biased =
                    q.add(1).reinterpretAsLongs().add(CARRY_AT_SQRT2).lanewise(LSHR, FRACTION_BITS);
            DoubleVector e = biased.or(Double.doubleToRawLongBits(ROUNDER))
                    .reinterpretAsDoubles()
                    .sub(ROUNDER + BIAS);
            DoubleVector shrink =
                    biased.neg().add(2 * BIAS).lanewise(LSHL, FRACTION_BITS).reinterpretAsDoubles();
            // f comes from q and not from the rounded 1 + q, which keeps the digits of a small q.
            DoubleVector f = q.fma(shrink, shrink.sub(1)), s = f.div(f.add(2)), s2 = s.mul(s);
            DoubleVector series = s2.fma(L6, L5)
                    .fma(s2, l4)
                    .fma(s2, l3)
                    .fma(s2, l2)
                    .fma(s2, l1)
                    .fma(s2, l0);
            DoubleVector log = e.fma(ln2, series.fma(s2, f.neg()).fma(s, f)); // 2s = f − sf
            log.blend(infinity, largest.lt(q)).intoArray(out, i);
        }
    }

    /** Writes u = m + f with |f| ≤ 1/2; an odd m flips the sign. */
    @Override
    public void sinPi(double rate, double[] x, double[] out, int n) {
        if (idle) {
            return;
        }
        for (int i = 0; i < n; i += LANES) {
            DoubleVector u = fromArray(SPECIES, x, i).mul(broadcast(SPECIES, rate)), rounded = u.add(ROUNDER);
            DoubleVector f = u.sub(rounded.sub(ROUNDER)), f2 = f.mul(f);
            DoubleVector series = f2.fma(S7, S6)
                    .fma(f2, broadcast(SPECIES, S5))
                    .fma(f2, broadcast(SPECIES, S4))
                    .fma(f2, broadcast(SPECIES, S3))
                    .fma(f2, broadcast(SPECIES, S2))
                    .fma(f2, broadcast(SPECIES, S1))
                    .fma(f2, broadcast(SPECIES, S0));
            LongVector sine =
                    f.fma(broadcast(SPECIES, Math.PI), series.mul(f2).mul(f)).reinterpretAsLongs();
            sine.lanewise(XOR, rounded.reinterpretAsLongs().lanewise(LSHL, Long.SIZE - 1))
                    .reinterpretAsDoubles()
                    .intoArray(out, i);
        }
    }
}
