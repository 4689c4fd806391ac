package org.covsketch.bench.peer;

import java.nio.file.Path;
import org.covsketch.cli.matrix.MatrixReader;
import org.covsketch.cli.matrix.MatrixWriter;
import org.covsketch.cli.table.TableFormat;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/** Solves by OpenBLAS's Cholesky in a process of its own, so that its peak memory can be read. */
public final class DenseSolve {
    private DenseSolve() {}

    /** Takes the points, the kernel, the noise, b and a file for the solution, and prints the time of the factorisation. */
    public static void main(String[] arguments) {
        var reader = new MatrixReader(TableFormat.DETECT, System.err::println);
        Covariance k = Covariance.of(
                Kernel.parse(arguments[1]),
                reader.read(Path.of(arguments[0])).matrix().toRows());
        double[] x = reader.read(Path.of(arguments[3])).matrix().column(0);
        double seconds = OpenBlasPeer.cholesky(
                k, Double.parseDouble(arguments[2]), x, Workers.common().threads());
        MatrixWriter.write(Path.of(arguments[4]), Matrix.wrap(x), true);
        System.out.println("{\"dpotrf\": " + seconds + "}");
    }
}
