package org.covsketch.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.cli.matrix.MatrixReader;
import org.covsketch.cli.matrix.MatrixWriter;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Inverse;
import org.covsketch.inverse.Solution;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;

/**
 * The right-hand sides of {@code invert}, which remember their file's shape so that the solutions can have it too.
 *
 * @param sides one to a row
 * @param vector whether the file was a one-dimensional array
 * @param sideways whether the file was one row and not one column
 */
record RightHandSides(Matrix sides, boolean vector, boolean sideways) {
    static RightHandSides read(MatrixReader reader, Path path, int n) {
        MatrixReader.Contents contents = reader.readVectors(path, n);
        Matrix b = contents.matrix();
        boolean sideways = b.rows() == 1 && b.columns() == n && n > 1;
        Check.that(
                sideways || b.rows() == n,
                "--rhs %s has %s, but the matrix has %s",
                path,
                Words.count(b.rows(), "row"),
                Words.count(n, "row"));
        return new RightHandSides(sideways ? b : b.transpose(), contents.vector(), sideways);
    }

    Solved solve(Inverse inverse, Session session) {
        double[][] b = sides.toRows();
        List<Solution> solutions = List.of(session.orBest(Solution[].class, () -> inverse.solve(b)));
        Estimate worst = IntStream.range(0, b.length)
                .mapToObj(j -> relativeResidual(inverse, b[j], solutions.get(j)))
                .max(Comparator.comparingDouble(Estimate::value))
                .orElseThrow();
        int iterations = solutions.stream().mapToInt(Solution::iterations).max().orElseThrow();
        boolean converged = solutions.stream().allMatch(Solution::converged);
        boolean refined = inverse.plan().refinement().isPresent();
        return new Solved(this, solutions, new Convergence(worst, iterations, refined ? converged : null));
    }

    private static Estimate relativeResidual(Inverse inverse, double[] b, Solution solution) {
        OptionalDouble known = solution.relativeResidual();
        return known.isPresent()
                ? new Estimate(known.getAsDouble(), solution.isResidualEstimated() ? Double.MIN_NORMAL : 0)
                : inverse.errors().relativeResidual(b, solution.values());
    }

    /** The solutions, in the order of their right-hand sides. */
    record Solved(RightHandSides of, List<Solution> solutions, Convergence convergence) {
        /** Returns the relative residuals of the solution that took longest, from that of x = 0 on. */
        double[] history() {
            double[] history = solutions.stream()
                    .max(Comparator.comparingInt(Solution::iterations))
                    .orElseThrow()
                    .history();
            return history.length == 0
                    ? history
                    : DoubleStream.concat(DoubleStream.of(1), Arrays.stream(history))
                            .toArray();
        }

        void write(Path path) {
            Matrix rows = Matrix.ofRows(solutions.stream().map(Solution::values).toArray(double[][]::new));
            MatrixWriter.write(path, of.sideways() ? rows : rows.transpose(), of.vector());
        }
    }
}
