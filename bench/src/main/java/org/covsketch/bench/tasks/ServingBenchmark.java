package org.covsketch.bench.tasks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.bench.harness.Measured;
import org.covsketch.gp.Model;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One row predicted by a model that was saved and loaded, as a server has it. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class ServingBenchmark extends Measured {
    private static final int INPUTS = 3;
    private static final int QUERIES = 64;

    @Param({"exact", "columns", "neighbors", "refined", "projection", "sketch", "eigengp"})
    public String kind;

    @Param({"false", "true"})
    public boolean meanOnly;

    @Param("5000")
    public int rows;

    private final double[][] queries = uniform(QUERIES, INPUTS, 2).toRows();
    private Model model;
    private int next;

    @Setup
    public void load() throws IOException {
        Path file = Files.createTempFile("serving", ".model");
        file.toFile().deleteOnExit();
        Kernel kernel = kind.equals("eigengp") ? Kernel.se(0.2) : Kernel.matern(1.5, 0.3);
        Generated.of(rows, INPUTS, 1).fit(kernel, options()).save(file);
        model = Model.load(file);
        requireSame(
                Matrix.wrap(model.predictMean(queries)),
                Matrix.wrap(model.predict(queries).mean()));
    }

    @Benchmark
    public Object predict() {
        next = (next + 1) % QUERIES;
        double[][] row = {queries[next]};
        return meanOnly ? model.predictMean(row) : model.predict(row);
    }

    private Options options() {
        Options columns = Options.defaults()
                .withMethod(Method.RPCHOLESKY)
                .withResidual(Residual.DIAGONAL)
                .withRank(Math.min(512, rows / 4));
        return switch (kind) {
            case "exact" -> Options.defaults().withMethod(Method.EXACT);
            case "columns" -> columns;
            case "neighbors" -> columns.withResidual(Residual.NEIGHBORS);
            case "refined" -> columns.withRefinement(1e-6);
            case "projection" -> columns.withMethod(Method.PROJECTION);
            case "sketch" -> columns.withMethod(Method.SKETCH);
            case "eigengp" -> columns.withMethod(Method.EIGENGP).withRank(64).withMaxIterations(3);
            default -> throw new IllegalArgumentException("no such kind of model: " + kind);
        };
    }
}
