package org.covsketch.matrix.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Pick;
import org.covsketch.support.Workers;

/**
 * A = U·diag(values)·Vᵀ for a small square A, largest first, by Hestenes's rotations of its columns. They are quick where
 * the columns are nearly orthogonal already, and keep the digits of small values.
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record SmallSvd(Matrix left, double[] values, Matrix right) {
    private static final int MOST_SWEEPS = 60;

    public static SmallSvd of(Matrix square) {
        int n = square.rows();
        Matrix a = square.copy(), v = Matrix.identity(n);
        for (int sweep = 0; orthogonalise(a, v); sweep++) {
            Check.numerically(sweep < MOST_SWEEPS, "the singular values did not converge");
        }
        double[] squares = Dense.squaredNorms(a);
        int[] order = IntStream.range(0, n)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -squares[j]))
                .mapToInt(j -> j)
                .toArray();
        // QR only scales the columns, and completes them where they are zero.
        QrTree qr = QrTree.factor(Dense.selectColumns(a, order), Workers.SERIAL);
        Matrix left = qr.q();
        double[] signs = Dense.diagonal(qr.r());
        IntStream.range(0, n).forEach(j -> Dense.scale(Math.copySign(1, signs[j]), left.columnRange(j, 1)));
        return new SmallSvd(
                left, Arrays.stream(Pick.at(squares, order)).map(Math::sqrt).toArray(), Dense.selectColumns(v, order));
    }

    /** Rotates every pair of columns that is not yet orthogonal, and returns whether there was one. */
    private static boolean orthogonalise(Matrix a, Matrix v) {
        double negligible = 0x1p-106 * Dense.dot(a, a);
        boolean rotated = false;
        for (int q = 1; q < a.columns(); q++) {
            for (int p = 0; p < q; p++) {
                double first = Dense.dot(a, p, a, p), second = Dense.dot(a, q, a, q), shared = Dense.dot(a, p, a, q);
                if (Math.abs(shared) > 1e-14 * Math.sqrt(first) * Math.sqrt(second) + negligible) {
                    double cotangent = (second - first) / (2 * shared);
                    double tangent = Math.copySign(1, cotangent) / (Math.abs(cotangent) + Math.hypot(1, cotangent));
                    rotate(a, p, q, tangent);
                    rotate(v, p, q, tangent);
                    rotated = true;
                }
            }
        }
        return rotated;
    }

    private static void rotate(Matrix a, int p, int q, double tangent) {
        double cos = 1 / Math.hypot(1, tangent), sin = cos * tangent;
        for (int i = 0; i < a.rows(); i++) {
            double x = a.get(i, p), y = a.get(i, q);
            a.set(i, p, cos * x - sin * y);
            a.set(i, q, sin * x + cos * y);
        }
    }
}
