package org.covsketch.simd;

import java.util.function.IntSupplier;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The one species that every vector loop uses. C2 compiles vector code well only when it is a constant. */
final class Lanes implements IntSupplier {
    static final VectorSpecies<Double> SPECIES = VectorSpecies.of(
            double.class,
            VectorShape.forBitSize(
                    Integer.getInteger(Simd.WIDTH_PROPERTY, DoubleVector.SPECIES_PREFERRED.vectorBitSize())));
    static final int LANES = SPECIES.length();

    static DoubleVector load(double[] from, int at) {
        return DoubleVector.fromArray(SPECIES, from, at);
    }

    static DoubleVector splat(double value) {
        return DoubleVector.broadcast(SPECIES, value);
    }

    @Override
    public int getAsInt() {
        return SPECIES.vectorBitSize();
    }
}
