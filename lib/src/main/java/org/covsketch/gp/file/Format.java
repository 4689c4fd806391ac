package org.covsketch.gp.file;

import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import org.covsketch.Sketch;

/** The numbers that the writer and the reader agree on. Files hold them, so none may change its meaning. */
final class Format {
    /** The bytes 89 "COVGP" CR LF: a transfer that changes line ends or drops the high bit spoils them. */
    static final long MAGIC = 0x0A0D_5047_564F_4389L;

    static final int VERSION = 3;
    static final int HEADER_BYTES = Long.BYTES + Integer.BYTES;
    static final int TRAILER_BYTES = Long.BYTES + Integer.BYTES;

    static final int MOST_TEXT_BYTES = 1 << 26;
    static final int MOST_ATTRIBUTES = 10_000;
    static final int MOST_INPUTS = 1_000_000;
    static final int MOST_TARGETS = 1_000_000;

    /** In place of the number of inputs, this begins a family's name and parameters, which its latent model follows. */
    static final int FAMILY = 0;

    /** In the same place, this begins a count of models that follow, each for some of the targets. */
    static final int PARTS = -1;

    // Predictors.
    static final int EXACT = 1;
    static final int LOW_RANK = 2;
    static final int NEIGHBORS = 3;
    static final int REFINED = 4;
    static final int INDEPENDENT_REMAINDER = 5;
    static final int EXACT_IN_SINGLE = 6;
    static final int REFINED_MULTIPOLE = 7;
    static final int DESCRIBED = 8;
    static final int CORRECTED = 9;

    // Probes.
    static final int NO_PROBE = 0;
    static final int KNOTS = 1;
    static final int SKETCHED = 2;
    static final int BASIS = 3;

    static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    static final ValueLayout.OfLong LONG = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    static final ValueLayout.OfDouble DOUBLE = ValueLayout.JAVA_DOUBLE_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    private Format() {}

    /** Returns how many of its entries a sketch keeps on the heap once it has been drawn. */
    static double heldBy(Sketch kind, int rows, int columns) {
        return switch (kind) {
            case GAUSSIAN, RADEMACHER, SPHERE -> columns < rows ? (double) rows * columns : 0;
            case HADAMARD, COSINE, HARTLEY, FOURIER -> 0;
        };
    }
}
