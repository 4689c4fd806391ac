package org.covsketch.bench.tasks;

import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.bench.harness.Measured;
import org.covsketch.gp.Model;
import org.covsketch.kernel.Kernel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One row added to a fitted model, or one gradient taken of it. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class ReuseBenchmark extends Measured {
    private static final int INPUTS = 3;

    @Param({"exact", "columns", "neighbors"})
    public String kind;

    @Param({"update", "gradient"})
    public String call;

    @Param("2000")
    public int rows;

    private final double[][] point = uniform(1, INPUTS, 2).toRows();
    private Model model;

    @Setup
    public void fit() {
        Options columns = Options.defaults().withMethod(Method.RPCHOLESKY).withRank(Math.min(512, rows / 4));
        Options options = kind.equals("exact")
                ? Options.defaults().withMethod(Method.EXACT)
                : columns.withResidual(kind.equals("columns") ? Residual.DIAGONAL : Residual.NEIGHBORS);
        model = Generated.of(rows, INPUTS, 1).fit(Kernel.matern(1.5, 0.3), options);
    }

    @Benchmark
    public Object call() {
        return call.equals("update")
                ? model.update(point, new double[1])
                : model.gradients(point).sd();
    }
}
