package org.covsketch.gp.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.covsketch.gp.family.FamilyTag;
import org.covsketch.gp.internal.ExactPredictor;
import org.covsketch.gp.internal.FeatureMap;
import org.covsketch.gp.internal.LowRankPredictor;
import org.covsketch.gp.internal.ModelState;
import org.covsketch.gp.internal.NeighborPredictor;
import org.covsketch.gp.internal.Predictor;
import org.covsketch.gp.internal.Provenance;
import org.covsketch.gp.internal.RefinedPredictor;
import org.covsketch.gp.internal.SinglePrecision;
import org.covsketch.gp.internal.TrainingRows;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.lowrank.Probe;
import org.covsketch.lowrank.sketch.TestMatrix;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/** Writes a posterior, in the order in which {@link StateReader} reads it. */
final class StateWriter {
    /** Past 32 MB, a sketch is written out so that it can be mapped, and not drawn again onto the heap. */
    private static final int LARGEST_REDRAWN = 1 << 22;

    private final Encoder out;
    private final Workers workers;
    private @Nullable Matrix lastPoints;

    StateWriter(OutputStream stream, Workers workers) {
        out = new Encoder(stream);
        this.workers = workers;
    }

    /** Refuses whatever could not be read back. */
    static void check(ModelState state) {
        Kernel kernel = state.kernel();
        boolean builtIn = kernel.getClass().getPackageName().equals(Kernels.class.getPackageName());
        Check.that(
                Kernels.isExpression(kernel),
                "kernel %s cannot be saved: a model file holds only the built-in kernels",
                builtIn ? kernel : kernel.getClass().getName());
        Kernels.checkInputs(Kernel.parse(kernel.toString()), state.inputs());
        checkLimit("inputs", state.inputs(), Format.MOST_INPUTS);
        checkLimit("targets", state.response().targets(), Format.MOST_TARGETS);
        checkLimit("attributes", state.attributes().size(), Format.MOST_ATTRIBUTES);
        state.attributes().forEach((key, value) -> {
            for (String text : List.of(key, value)) {
                Check.that(UTF_8.newEncoder().canEncode(text), "attribute %s is not valid Unicode", key);
                checkLimit("bytes in an attribute", text.getBytes(UTF_8).length, Format.MOST_TEXT_BYTES);
            }
        });
    }

    private static void checkLimit(String what, int count, int most) {
        Check.that(count <= most, "a model file holds at most %s %s, not %s", most, what, count);
    }

    void write(Saved saved) throws IOException {
        out.bits(Format.MAGIC);
        out.integer(Format.VERSION);
        FamilyTag family = saved.family();
        if (family != null) {
            FamilyFormat.write(family, out);
        } else if (saved.parts().size() > 1) {
            out.integer(Format.PARTS);
            out.integer(saved.parts().size());
        }
        for (ModelState part : saved.parts()) {
            state(part);
        }
        out.finish();
    }

    private void state(ModelState state) throws IOException {
        lastPoints = null;
        out.integer(state.inputs());
        out.text(state.kernel().toString());
        out.number(state.noise());
        out.number(state.mean());
        out.integer(state.attributes().size());
        for (Map.Entry<String, String> attribute : new TreeMap<>(state.attributes()).entrySet()) {
            out.text(attribute.getKey());
            out.text(attribute.getValue());
        }
        out.integer(Format.DESCRIBED);
        ResponseFormat.write(state.response(), out);
        ResponseFormat.write(state.trend(), out);
        predictor(state.predictor());
        provenance(state.provenance());
    }

    private void predictor(Predictor predictor) throws IOException {
        switch (predictor) {
            case ExactPredictor exact -> {
                SinglePrecision single = exact.single();
                out.integer(single == null ? Format.EXACT : Format.EXACT_IN_SINGLE);
                points(exact.inputs());
                out.matrix(exact.alpha());
                out.triangle(exact.lower());
                if (single != null) {
                    out.number(single.size());
                }
            }
            case LowRankPredictor lowRank -> {
                out.integer(
                        lowRank.remainder() == LowRankPredictor.Remainder.INDEPENDENT
                                ? Format.INDEPENDENT_REMAINDER
                                : Format.LOW_RANK);
                lowRank(lowRank);
            }
            case NeighborPredictor local -> {
                out.integer(Format.NEIGHBORS);
                lowRank(local.lowRank());
                points(local.training().inputs());
                out.integer(local.neighbors());
                out.integer(local.varianceNeighbors().get());
                observations(local.training());
                out.matrix(local.features());
            }
            case RefinedPredictor refined -> {
                if (refined.corrected()) {
                    out.integer(Format.CORRECTED);
                }
                out.integer(refined.accuracy() == 0 ? Format.REFINED : Format.REFINED_MULTIPOLE);
                predictor(refined.approximate());
                points(refined.inputs());
                out.matrix(refined.alpha());
                if (refined.accuracy() > 0) {
                    out.number(refined.accuracy());
                }
            }
        }
    }

    private void provenance(@Nullable Provenance provenance) throws IOException {
        out.flag(provenance != null);
        if (provenance != null) {
            out.text(provenance.residual().name());
            out.bits(provenance.rows());
            TrainingRows kept = provenance.kept();
            out.flag(kept != null);
            if (kept != null) {
                points(kept.inputs());
                observations(kept);
            }
            out.flag(provenance.pivoted());
        }
    }

    private void observations(TrainingRows rows) throws IOException {
        out.matrix(rows.sides());
        out.matrix(Matrix.wrap(rows.noise()));
    }

    private void lowRank(LowRankPredictor predictor) throws IOException {
        FeatureMap map = predictor.map();
        points(map.anchors());
        probe(map.probe());
        out.triangle(BigMatrix.of(map.lower()));
        Matrix rotation = map.rotation();
        out.flag(rotation != null);
        if (rotation != null) {
            out.integer(rotation.columns());
            out.matrix(rotation);
        }
        out.triangle(BigMatrix.of(predictor.core()));
        out.matrix(predictor.weights());
        out.flag(predictor.remainder() != LowRankPredictor.Remainder.NONE);
    }

    private void probe(@Nullable Probe probe) throws IOException {
        switch (probe) {
            case null -> out.integer(Format.NO_PROBE);
            case Probe.Knots knots -> {
                out.integer(Format.KNOTS);
                out.indices(knots.rows());
            }
            case Probe.Sketched sketched when isCostlyToRedraw(sketched) -> probe(asBasis(sketched));
            case Probe.Sketched sketched -> {
                out.integer(Format.SKETCHED);
                out.text(sketched.kind().name());
                out.integer(sketched.omega().columns());
                out.bits(sketched.seed());
                out.indices(sketched.kept());
            }
            case Probe.Basis basis -> {
                out.integer(Format.BASIS);
                out.integer(basis.transposed().rows());
                out.matrix(basis.transposed());
            }
        }
    }

    private static boolean isCostlyToRedraw(Probe.Sketched sketched) {
        TestMatrix omega = sketched.omega();
        return Format.heldBy(sketched.kind(), omega.rows(), omega.columns()) > LARGEST_REDRAWN;
    }

    private Probe asBasis(Probe.Sketched sketched) {
        TestMatrix omega = sketched.omega();
        Matrix basis = omega.times(Dense.selectColumns(Matrix.identity(omega.columns()), sketched.kept()), workers);
        int kept = basis.columns(), n = basis.rows();
        return new Probe.Basis(BigMatrix.of(
                kept,
                n,
                (row, column, height, width) ->
                        basis.block(column, row, width, height).transpose()));
    }

    /** Up to three parts of a predictor share the training inputs, which are written once. */
    private void points(Matrix points) throws IOException {
        boolean repeated = points.equals(lastPoints);
        out.flag(repeated);
        if (!repeated) {
            out.integer(points.rows());
            out.matrix(points);
        }
        lastPoints = points;
    }
}
