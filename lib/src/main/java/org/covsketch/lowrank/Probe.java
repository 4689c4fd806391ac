package org.covsketch.lowrank;

import org.covsketch.Sketch;
import org.covsketch.lowrank.sketch.TestMatrix;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.BigProducts;
import org.covsketch.support.Workers;

/** The n × r matrix W that a factor saw K through: UUᵀ = KW(WᵀKW)⁻¹WᵀK. */
public sealed interface Probe {
    /** Returns WᵀX. */
    Matrix transposeTimes(Matrix x, Workers workers);

    /** Columns of the identity. */
    @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
    record Knots(int[] rows) implements Probe {
        @Override
        public Matrix transposeTimes(Matrix x, Workers workers) {
            return x.selectRows(rows);
        }
    }

    /** The kept columns of a random matrix, which its kind, shape and seed determine. */
    @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
    record Sketched(Sketch kind, long seed, TestMatrix omega, int[] kept) implements Probe {
        @Override
        public Matrix transposeTimes(Matrix x, Workers workers) {
            return omega.transposeTimes(x, workers).selectRows(kept);
        }
    }

    /** A dense basis, stored as Wᵀ. */
    record Basis(BigMatrix transposed) implements Probe {
        @Override
        public Matrix transposeTimes(Matrix x, Workers workers) {
            return BigProducts.times(transposed, x, workers);
        }
    }
}
