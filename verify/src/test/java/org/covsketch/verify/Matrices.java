package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prediction;
import org.covsketch.inverse.Inverse;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.Products;
import org.covsketch.matrix.internal.Dense;

/** Dense references for the tests. */
final class Matrices {
    private Matrices() {}

    static Matrix dense(Covariance k) {
        Matrix dense = Matrix.zeros(k.size(), k.size());
        k.fill(0, 0, dense);
        return dense;
    }

    static Matrix minus(Matrix a, Matrix b) {
        Matrix difference = a.copy();
        Dense.add(-1, b, difference);
        return difference;
    }

    /** Returns K − UUᵀ. */
    static Matrix missed(Covariance k, Inverse inverse) {
        Matrix u = inverse.factorRows(0, k.size());
        return minus(dense(k), Products.parallel().multiplyTranspose(u, u));
    }

    static double largestGap(double[] a, double[] b) {
        assertThat(a).hasSameSizeAs(b);
        return IntStream.range(0, a.length)
                .mapToDouble(i -> Math.abs(a[i] - b[i]))
                .max()
                .orElse(0);
    }

    static void assertSame(Prediction actual, Prediction expected, double tolerance) {
        assertThat(actual.mean()).containsExactly(expected.mean(), within(tolerance));
        assertThat(actual.sd()).containsExactly(expected.sd(), within(tolerance));
    }

    /** Returns the model that a file gives back. */
    static Model reloaded(Model model) throws IOException {
        Path file = Files.createTempFile("covsketch", ".model");
        try {
            model.save(file);
            return Model.load(file);
        } finally {
            Files.delete(file);
        }
    }
}
