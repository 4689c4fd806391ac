package org.covsketch.gp.file;

import static org.covsketch.gp.file.Decoder.require;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.covsketch.InvalidInputException;
import org.covsketch.gp.Family;
import org.covsketch.gp.family.FamilyState;
import org.covsketch.gp.family.FamilyTag;
import org.covsketch.support.Check;

/** The wrapper that names a family and holds its parameters. An ordinary model follows it: the latent process. */
final class FamilyFormat {
    private static final int MOST_PARAMETERS = 2;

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

    /** Keeps a latent process from being taken for a regression, whose predictions would be on the wrong scale. */
    static void refuse(MemorySegment body) {
        if (begins(body)) {
            throw new InvalidInputException(
                    "this model (family %s) works with `covsketch predict` and FamilyModel.load; Model.load, updates, draws and gradients need a Gaussian model"
                            .formatted(tag(new Decoder(body)).kind()));
        }
    }

    static FamilyState read(MemorySegment body, int version) {
        Check.that(begins(body), "this is a Gaussian model, which Model.load reads");
        var in = new Decoder(body);
        var state = new FamilyState(tag(in), new StateReader(in, version).read());
        require(state.isConsistent(), "its family's parameters do not suit it");
        return state;
    }

    private static FamilyTag tag(Decoder in) {
        in.integer("the mark of a family", Format.FAMILY, Format.FAMILY);
        Family.Kind kind = in.choice("the family", Family.Kind.values());
        List<Double> shape = new ArrayList<>();
        for (int left = in.integer("the number of the family's parameters", 0, MOST_PARAMETERS); left > 0; left--) {
            shape.add(in.number("a parameter of the family"));
        }
        return new FamilyTag(kind, shape);
    }
}
