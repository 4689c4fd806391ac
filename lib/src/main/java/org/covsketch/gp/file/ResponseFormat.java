package org.covsketch.gp.file;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.gp.internal.Level;
import org.covsketch.gp.internal.Regressors;
import org.covsketch.gp.internal.Response;
import org.covsketch.gp.internal.Trend;
import org.covsketch.inverse.internal.LeastSquares;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.jspecify.annotations.Nullable;

/** Writes and reads what a model knows of its targets: their levels, the transform and the trend. */
final class ResponseFormat {
    private ResponseFormat() {}

    static void write(Response response, Encoder out) throws IOException {
        out.integer(response.targets());
        for (Level level : response.levels()) {
            out.number(level.mean());
            out.number(level.scale());
        }
        out.flag(response.logarithmic());
        Regressors regressors = response.regressors();
        out.flag(regressors != null);
        if (regressors != null) {
            out.indices(regressors.inputs());
            out.matrix(Matrix.wrap(regressors.centres()));
            out.matrix(Matrix.wrap(regressors.spreads()));
        }
    }

    static Response read(Decoder in, int inputs) {
        Matrix stored =
                in.matrix("the targets' levels", 2, in.integer("the number of targets", 1, Format.MOST_TARGETS));
        List<Level> levels = IntStream.range(0, stored.columns())
                .mapToObj(j -> new Level(stored.get(0, j), stored.get(1, j)))
                .toList();
        Decoder.require(levels.stream().allMatch(level -> level.scale() > 0), "a target's scale is not positive");
        boolean logarithmic = in.flag("the transform's flag");
        return new Response(levels, in.flag("the trend's flag") ? regressors(in, inputs) : null, logarithmic);
    }

    static void write(@Nullable Trend trend, Encoder out) throws IOException {
        if (trend != null) {
            out.matrix(trend.products());
        }
    }

    static @Nullable Trend trend(Decoder in, Response response) {
        Regressors regressors = response.regressors();
        if (regressors == null) {
            return null;
        }
        int sides = response.sideCount();
        Matrix products = in.matrix("the trend's products", sides, sides);
        LeastSquares fit = LeastSquares.of(products, response.targets());
        Decoder.require(Double.isFinite(Dense.norm(fit.coefficients())), "its trend is singular");
        return new Trend(regressors, products, fit);
    }

    private static Regressors regressors(Decoder in, int inputs) {
        int[] sloped = in.indices("the trend's inputs", inputs);
        double[] centres = in.matrix("the trend's centres", sloped.length, 1).data();
        double[] spreads = in.matrix("the trend's spreads", sloped.length, 1).data();
        Decoder.require(
                IntStream.range(0, sloped.length)
                        .allMatch(k -> spreads[k] > 0 && (k == 0 || sloped[k - 1] < sloped[k])),
                "its trend's inputs are out of order, or have no spread");
        return new Regressors(sloped, centres, spreads);
    }
}
