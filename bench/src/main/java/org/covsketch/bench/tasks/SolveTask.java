package org.covsketch.bench.tasks;

import java.util.Arrays;
import org.covsketch.bench.harness.RealData;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/** A system (K + noise·I)x = b with a Matérn kernel. On real data b is the centred target, and the kernel was learned. */
public enum SolveTask {
    CALIFORNIA(
            RealData.CALIFORNIA,
            1.965935e10,
            0.5,
            594165730,
            "0.4958, 0.38616, 289.629, 97979.45, 21469.24, 49692.5, 138888.58, 19.9313"),
    CASP(
            RealData.CASP,
            49.0784,
            0.5,
            1.24103,
            "3853.88, 1892614.6, 0.19295, 39.2431, 574970.99, 61.5727, 912.937, 58.5822, 8.39349"),
    SARCOS(RealData.SARCOS, 629.8335, 1.5, 1.09967, """
            1.3415, 2.5558, 1.7011, 2.3763, 3.9753, 4.0694, 1.5528, 3.372, 9.8519, 11.6313, 8.9974, 5.3582, 10.1005, \
            5.4972, 22.4815, 78.152, 46.9218, 59.6464, 76.6139, 64.3019, 41.7633"""),
    MODIS(RealData.MODIS, 15.2676, 0.5, 3.14e-5, "0.39146, 0.23969"),
    /** 20,000 points in a cube of eight inputs, which needs no data folder. */
    GENERATED(null, 1, 1.5, Generated.NOISE, "1, 1, 1, 1, 2, 2, 2, 2");

    private final @Nullable RealData source;
    final double variance;
    final double nu;
    final double noise;
    final String lengths;

    SolveTask(@Nullable RealData source, double variance, double nu, double noise, String lengths) {
        this.source = source;
        this.variance = variance;
        this.nu = nu;
        this.noise = noise;
        this.lengths = lengths;
    }

    String kernel() {
        return variance + " * matern(nu=" + nu + ", length=[" + lengths + "])";
    }

    /** Returns the first rows, or all if there are no more. */
    Generated rows(int most) {
        if (source == null) {
            return Generated.of(Math.min(most, 20_000), 8, 1);
        }
        Matrix all = source.all();
        int n = Math.min(most, all.rows()), inputs = all.columns() - 1;
        double[] targets = all.rowRange(0, n).column(inputs);
        double mean = Arrays.stream(targets).average().orElseThrow();
        return new Generated(
                all.block(0, 0, n, inputs).toRows(),
                Arrays.stream(targets).map(y -> y - mean).toArray());
    }

    String title() {
        return source == null ? "generated" : source.toString();
    }
}
