package org.covsketch.operator.multipole;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.covsketch.matrix.Matrix;

/** Ways to spread points over about a unit of each input. */
enum PointLayout {
    UNIFORM,
    CLUSTERS,
    TRACK,
    STRIP,
    CONSTANT_INPUT,
    LATTICE,
    DUPLICATES,
    FAR_OUTLIER,
    UNIX_TIMES,
    /** Half near 0, where they have all their digits, and half near 10⁹. */
    TWO_WORLDS,
    /** Ever closer to 0, over 40 octaves. */
    GEOMETRIC;

    Matrix points(int n, int inputs, long seed) {
        var random = new SplittableRandom(seed);
        Matrix points = Matrix.zeros(n, inputs);
        for (int i = 0; i < n; i++) {
            double along = random.nextDouble();
            for (int k = 0; k < inputs; k++) {
                points.set(i, k, coordinate(i, k, along, random));
            }
        }
        return points;
    }

    private double coordinate(int row, int input, double along, RandomGenerator random) {
        double uniform = random.nextDouble();
        return switch (this) {
            case UNIFORM -> uniform;
            case CLUSTERS -> scattered(row % 7, input) + Math.pow(0.1, 1 + row % 7) * random.nextGaussian();
            case TRACK -> along * Math.cos(5 * along * input);
            case STRIP -> input == 0 ? uniform : 1e-3 * uniform;
            case CONSTANT_INPUT -> input == 0 ? 1.7e9 : uniform;
            case LATTICE -> Math.floor(64 * uniform) / 64 - 0.5;
            case DUPLICATES -> row % 3 == 0 ? (row % 2 == 0 ? 0.0 : -0.0) : scattered(row / 5, input);
            case FAR_OUTLIER -> row == 1 ? -1e25 : uniform;
            case UNIX_TIMES -> (input == 0 ? 1.7e9 : 0) + uniform;
            case TWO_WORLDS -> row % 2 * 1e9 + uniform;
            case GEOMETRIC -> uniform * Math.pow(2, -40 * along);
        };
    }

    private static double scattered(int place, int input) {
        return new SplittableRandom(3L * place + input).nextDouble();
    }
}
