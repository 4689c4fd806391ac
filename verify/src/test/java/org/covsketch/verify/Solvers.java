package org.covsketch.verify;

import java.util.List;
import java.util.stream.Stream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;

/** The combinations that every suite runs. */
final class Solvers {
    static final List<Method> LOW_RANK =
            List.of(Method.SKETCH, Method.PROJECTION, Method.KNOTS, Method.PIVOTED, Method.RPCHOLESKY);
    static final List<Residual> RESIDUALS = List.of(Residual.NONE, Residual.DIAGONAL, Residual.SDD, Residual.NEIGHBORS);
    static final Options EXACT = Options.defaults().withMethod(Method.EXACT);

    private Solvers() {}

    /** Every low-rank method with every residual, the exact method, and the planner's own choice. */
    static Stream<Choice> all() {
        return Stream.concat(
                lowRank(), Stream.of(new Choice(Method.EXACT, Residual.AUTO), new Choice(Method.AUTO, Residual.AUTO)));
    }

    static Stream<Choice> lowRank() {
        return LOW_RANK.stream().flatMap(method -> RESIDUALS.stream().map(residual -> new Choice(method, residual)));
    }

    record Choice(Method method, Residual residual) {
        Options atRank(int rank) {
            Options options = Options.defaults().withMethod(method).withResidual(residual);
            return method == Method.EXACT ? options : options.withRank(rank);
        }

        /** Returns options under which the approximation misses nothing of so many rows. */
        Options exactFor(int rows) {
            return residual == Residual.NEIGHBORS ? atRank(3).withNeighbors(rows) : atRank(rows);
        }
    }
}
