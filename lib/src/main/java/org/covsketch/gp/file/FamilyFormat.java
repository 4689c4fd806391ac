package org.covsketch.gp.file;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.covsketch.gp.Family;
import org.covsketch.gp.family.FamilyTag;

/** The wrapper that names a family and holds its parameters. An ordinary model follows it: the latent process. */
final class FamilyFormat {
    private static final int MOST_PARAMETERS = 2 + 2 * Format.MOST_TARGETS;

    private FamilyFormat() {}

    static void write(FamilyTag family, Encoder out) throws IOException {
        out.integer(Format.FAMILY);
        out.text(family.kind().name());
        out.integer(family.shape().size());
        for (double value : family.shape()) {
            out.number(value);
        }
    }

    static boolean begins(MemorySegment body) {
        return body.byteSize() >= Integer.BYTES && body.get(Format.INT, 0) == Format.FAMILY;
    }

    static FamilyTag read(Decoder in) {
        in.integer("the mark of a family", Format.FAMILY, Format.FAMILY);
        Family.Kind kind = in.choice("the family", Family.Kind.values());
        List<Double> shape = new ArrayList<>();
        for (int left = in.integer("the number of the family's parameters", 0, MOST_PARAMETERS); left > 0; left--) {
            shape.add(in.number("a parameter of the family"));
        }
        return new FamilyTag(kind, shape);
    }
}
