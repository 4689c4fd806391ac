package org.covsketch.gp.learn;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.covsketch.InvalidInputException;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Globe;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;

/** Places the inputs that a prior names on the Earth, and checks that they can be there. */
public final class Spheres {
    private Spheres() {}

    /** Returns a kernel with the prior's sphere, if it has one. */
    public static Kernel apply(Prior prior, Kernel kernel, int inputs) {
        return named(prior)
                .map(globe -> Rewrites.spherical(kernel, globe, inputs))
                .orElse(kernel);
    }

    /** Returns the pairs that the prior or its kernel puts on a sphere, once their latitudes have been checked. */
    static List<Globe> checked(Prior prior, Matrix inputs) {
        int count = inputs.columns();
        for (int input : prior.sphere()) {
            Check.that(input < count, "the sphere has input %s, counting from 0, but there are %s", input, count);
        }
        List<Globe> globes = prior.kernel()
                .map(kernel -> Kernels.globes(apply(prior, kernel, count), count))
                .orElseGet(() -> named(prior).stream().toList());
        for (Globe globe : globes) {
            int row = firstBeyondAPole(inputs, globe.latitude());
            if (row >= 0) {
                throw new InvalidInputException("the latitude %s is %s in %s, which is not between -90 and 90; %s"
                        .formatted(
                                prior.inputNames().isEmpty()
                                        ? "(input " + (globe.latitude() + 1) + ")"
                                        : "'" + prior.inputNames().get(globe.latitude()) + "'",
                                inputs.get(row, globe.latitude()),
                                prior.lineNumbers()
                                        .map(lines -> "line " + lines[row])
                                        .orElse("row " + (row + 1)),
                                firstBeyondAPole(inputs, globe.longitude()) < 0
                                        ? "the two columns look swapped: the longitude comes first"
                                        : "a sphere takes degrees, and projected coordinates need none"));
            }
        }
        return globes;
    }

    private static Optional<Globe> named(Prior prior) {
        int[] pair = prior.sphere();
        return pair.length == 0 ? Optional.empty() : Optional.of(new Globe(pair[0], pair[1]));
    }

    private static int firstBeyondAPole(Matrix inputs, int input) {
        return IntStream.range(0, inputs.rows())
                .filter(i -> Math.abs(inputs.get(i, input)) > 90)
                .findFirst()
                .orElse(-1);
    }
}
