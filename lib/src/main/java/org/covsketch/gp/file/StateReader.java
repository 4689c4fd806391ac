package org.covsketch.gp.file;

import static org.covsketch.gp.file.Decoder.require;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.covsketch.InvalidInputException;
import org.covsketch.Residual;
import org.covsketch.Sketch;
import org.covsketch.gp.internal.ExactPredictor;
import org.covsketch.gp.internal.FeatureMap;
import org.covsketch.gp.internal.LowRankPredictor;
import org.covsketch.gp.internal.ModelState;
import org.covsketch.gp.internal.NeighborPredictor;
import org.covsketch.gp.internal.Predictor;
import org.covsketch.gp.internal.Provenance;
import org.covsketch.gp.internal.RefinedPredictor;
import org.covsketch.gp.internal.Response;
import org.covsketch.gp.internal.SinglePrecision;
import org.covsketch.gp.internal.TrainingRows;
import org.covsketch.gp.internal.Trend;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.lowrank.Probe;
import org.covsketch.lowrank.sketch.TestMatrix;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.jspecify.annotations.Nullable;

/** Reads a posterior. The file states each size once, so its parts cannot disagree in shape. */
final class StateReader {
    private final Decoder in;
    private final int version;
    private final int inputs;
    private final Kernel kernel;
    private @Nullable Matrix lastPoints;
    private int sides = 1;

    StateReader(Decoder in, int version) {
        this.version = version;
        this.in = in;
        inputs = in.integer("the number of inputs", 1, Format.MOST_INPUTS);
        String expression = in.text("the kernel");
        try {
            kernel = Kernel.parse(expression);
            Kernels.checkInputs(kernel, inputs);
        } catch (IllegalArgumentException e) {
            throw new InvalidInputException("the model is damaged: " + e.getMessage());
        }
    }

    ModelState read() {
        double noise = in.number("the noise"), mean = in.number("the mean");
        require(noise >= 0, "the noise is negative");
        Map<String, String> attributes = new HashMap<>();
        for (int left = in.integer("the number of attributes", 0, Format.MOST_ATTRIBUTES); left > 0; left--) {
            require(attributes.put(in.text("a key"), in.text("an attribute")) == null, "an attribute is repeated");
        }
        int kind = in.integer("the kind of predictor", Format.EXACT, Format.DESCRIBED);
        return kind == Format.DESCRIBED
                ? described(noise, attributes)
                : new ModelState(kernel, noise, mean, inputs, predictor(kind), attributes);
    }

    private ModelState described(double noise, Map<String, String> attributes) {
        Response response = ResponseFormat.read(in, inputs);
        Trend trend = ResponseFormat.trend(in, response);
        sides = response.sideCount();
        int kind = in.integer("the kind of predictor", Format.EXACT, Format.CORRECTED);
        require(kind != Format.DESCRIBED, "its targets are described twice");
        Predictor predictor = kind == Format.CORRECTED ? corrected() : predictor(kind);
        Provenance provenance = in.flag("the provenance's flag") ? provenance() : null;
        return new ModelState(kernel, noise, inputs, predictor, response, trend, provenance, attributes);
    }

    private Predictor corrected() {
        int kind = in.integer("the kind of predictor", Format.REFINED, Format.REFINED_MULTIPOLE);
        require(kind == Format.REFINED || kind == Format.REFINED_MULTIPOLE, "what it corrects was not refined");
        RefinedPredictor sums = refined(kind == Format.REFINED_MULTIPOLE);
        return sums.correctedBy(sums.approximate());
    }

    private Provenance provenance() {
        Residual residual = in.choice("the residual", Residual.values());
        long rows = in.bits("the number of rows");
        require(rows >= 0, "the number of rows is negative");
        TrainingRows kept = in.flag("the rows' flag") ? observations(points(1)) : null;
        // Format 2 does not say. A refined model stands for the exact one, whoever chose its knots.
        return new Provenance(residual, rows, version < 3 ? kept != null : in.flag("the pivots' flag"), kept);
    }

    private TrainingRows observations(Matrix points) {
        Matrix targets = in.matrix("the targets", points.rows(), sides);
        double[] noise = in.matrix("the rows' noise", points.rows(), 1).data();
        require(Arrays.stream(noise).allMatch(variance -> variance > 0), "a row's noise is not positive");
        return new TrainingRows(points, targets, noise);
    }

    private Predictor predictor(int firstKind, int lastKind) {
        return predictor(in.integer("the kind of predictor", firstKind, lastKind));
    }

    private Predictor predictor(int kind) {
        return switch (kind) {
            case Format.EXACT -> exact(false);
            case Format.EXACT_IN_SINGLE -> exact(true);
            case Format.LOW_RANK -> lowRank(LowRankPredictor.Remainder.CORRELATED);
            case Format.NEIGHBORS -> neighbors();
            case Format.REFINED -> refined(false);
            case Format.REFINED_MULTIPOLE -> refined(true);
            default -> lowRank(LowRankPredictor.Remainder.INDEPENDENT);
        };
    }

    private Predictor exact(boolean inSingle) {
        Matrix points = points(1), alpha = in.matrix("the solution", points.rows(), sides);
        BigMatrix lower = in.bigTriangle("the Cholesky factor", points.rows());
        SinglePrecision single = inSingle ? new SinglePrecision(lower, in.number("the factor's size")) : null;
        require(single == null || single.size() > 0, "the factor's size is not positive");
        return new ExactPredictor(kernel, points, lower, alpha, single);
    }

    private RefinedPredictor refined(boolean multipole) {
        Predictor approximate = predictor(Format.LOW_RANK, Format.NEIGHBORS);
        Matrix points = points(1), alpha = in.matrix("the solution", points.rows(), sides);
        double accuracy = multipole ? in.number("the accuracy of the sums") : 0;
        require(!multipole || accuracy > 0, "the accuracy of the sums is not positive");
        return RefinedPredictor.of(approximate, kernel, points, alpha, accuracy);
    }

    private Predictor neighbors() {
        LowRankPredictor lowRank = lowRank(LowRankPredictor.Remainder.CORRELATED);
        Matrix points = points(1);
        int n = points.rows(), rank = lowRank.core().rows(), neighbors = in.integer("the number of neighbours", 1, n);
        int forVariances = version < 3 ? neighbors : in.integer("the number of a variance's neighbours", neighbors, n);
        TrainingRows training = observations(points);
        // The search tree, and one local system.
        in.reserve(n * (inputs + 1.0) + (double) forVariances * (2 * forVariances + rank));
        return NeighborPredictor.of(lowRank, training, in.bigMatrix("the factor", rank, n), neighbors, forVariances);
    }

    private LowRankPredictor lowRank(LowRankPredictor.Remainder remainder) {
        Matrix anchors = points(0);
        Probe probe = probe(anchors.rows());
        int width = switch (probe) {
            case null -> anchors.rows();
            case Probe.Knots knots -> knots.rows().length;
            case Probe.Sketched sketched -> sketched.kept().length;
            case Probe.Basis basis -> basis.transposed().rows();
        };
        Matrix lower = in.triangle("the feature map", width);
        Matrix rotation = in.flag("the rotation's flag")
                ? in.matrix("the rotation", width, in.integer("the rank", 0, width))
                : null;
        int rank = rotation == null ? width : rotation.columns();
        return new LowRankPredictor(
                new FeatureMap(kernel, anchors, probe, lower, rotation),
                in.triangle("the core", rank),
                in.matrix("the weights", rank, sides),
                in.flag("the remainder's flag") ? remainder : LowRankPredictor.Remainder.NONE);
    }

    private @Nullable Probe probe(int n) {
        return switch (in.integer("the kind of probe", Format.NO_PROBE, Format.BASIS)) {
            case Format.KNOTS -> new Probe.Knots(in.indices("the knots", n));
            case Format.SKETCHED -> sketched(n);
            case Format.BASIS -> new Probe.Basis(in.bigMatrix("the basis", in.integer("the basis's width", 0, n), n));
            default -> null;
        };
    }

    private Probe sketched(int n) {
        Sketch kind = in.choice("the sketch", Sketch.values());
        int columns = in.integer("the sketch's width", 1, n);
        long seed = in.bits("the seed");
        int[] kept = in.indices("the kept columns", columns);
        in.reserve(Format.heldBy(kind, n, columns));
        return new Probe.Sketched(kind, seed, TestMatrix.draw(kind, n, columns, seed), kept);
    }

    private Matrix points(int fewest) {
        Matrix points = in.flag("the points' flag")
                ? lastPoints
                : in.matrix("the points", in.integer("the number of points", 0, Integer.MAX_VALUE), inputs);
        require(points != null && points.rows() >= fewest, "its points are missing");
        lastPoints = points;
        return Objects.requireNonNull(points);
    }
}
