package org.covsketch.gp.learn;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.covsketch.kernel.internal.InputMap;
import org.covsketch.kernel.internal.InputMap.Part;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Mean;
import org.covsketch.support.Workers;

/**
 * The maps that learning chooses among, as points. The origin is the map that changes nothing, and Gaussian priors pull towards it.
 *
 * <p>Each numeric input is cut into pieces at its quantiles. A point holds the logarithm of the warp's slope on each piece, the
 * rise of the log signal and of the log noise across each, and what each input adds to each coordinate, both in their lengths.
 */
final class MapSpace {
    static final List<Part> PARTS = List.of(Part.METRIC, Part.WARP, Part.SIGNAL, Part.NOISE);

    private static final double[] QUANTILES = {0, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98, 1};
    private static final int PIECES = QUANTILES.length - 1;

    /** The prior's standard deviation for the rise of each profile across a piece, among few inputs. */
    private static final double SIGNAL_RISE = 0.15, NOISE_RISE = 0.3;

    /** A warp starts by drawing in what lies beyond this many robust standard deviations, which would spoil any metric. */
    private static final double TAIL = 2;

    /** The digits that a map keeps, so that its expression stays short. */
    private static final MathContext DIGITS = new MathContext(5);

    private final int inputs;

    /** The inputs that have profiles, and those of them that are warped and mixed. */
    private final int[] numeric, moving;

    private final double[] lengths;
    private final double[][] knots;

    /** For each piece of each input: the share of the rows beyond it, and the logarithm of its first slope. */
    private final double[][] beyond, tamed;

    /** Lays the space out for some points, given the length of each input. */
    MapSpace(Matrix points, int[] numeric, int[] moving, double[] lengths) {
        inputs = points.columns();
        this.numeric = numeric;
        this.moving = moving;
        this.lengths = lengths;
        knots = new double[inputs][0];
        beyond = new double[inputs][];
        tamed = new double[inputs][];
        for (int j : numeric) {
            double[] sorted = points.column(j);
            Arrays.sort(sorted);
            double[] quantiles = Arrays.stream(QUANTILES)
                    .map(q -> sorted[(int) (q * (sorted.length - 1))] + 0.0)
                    .toArray();
            double[] own = Arrays.stream(quantiles).distinct().toArray();
            double range = quantiles[PIECES - 2] - quantiles[2],
                    reach = TAIL * (range > 0 ? range / 2.56 : Mean.deviation(sorted));
            DoubleUnaryOperator drawnIn = x -> {
                double t = Math.abs(x - quantiles[PIECES / 2]) / reach;
                return Math.signum(x - quantiles[PIECES / 2]) * reach * Math.log(t + Math.hypot(t, 1));
            };
            knots[j] = own.length > 1 ? own : knots[j];
            tamed[j] = IntStream.range(1, own.length)
                    .mapToDouble(k -> Math.log(Math.clamp(
                            (drawnIn.applyAsDouble(own[k]) - drawnIn.applyAsDouble(own[k - 1])) / (own[k] - own[k - 1]),
                            1e-12,
                            1)))
                    .toArray();
            double[] shares = new Ramps(knots[j], sorted)
                    .sums(Matrix.zeros(sorted.length, 1)
                            .fill(1.0 / sorted.length)
                            .data());
            beyond[j] = Arrays.copyOfRange(shares, 1, shares.length);
        }
    }

    int size() {
        return PIECES * (Math.ceilDiv(moving.length * moving.length, PIECES) + 3 * inputs);
    }

    /** Returns 1 for each input that the map moves, and 0 for the others. */
    double[] moving() {
        double[] flags = new double[inputs];
        Arrays.stream(moving).forEach(j -> flags[j] = 1);
        return flags;
    }

    /** Returns those of the parts that can change anything. */
    Set<Part> possible(Set<Part> parts) {
        return parts.stream()
                .filter(part -> part == Part.METRIC
                        ? moving.length > 1
                        : Arrays.stream(part == Part.WARP ? moving : numeric).anyMatch(j -> knots[j].length > 1))
                .collect(Collectors.toCollection(() -> EnumSet.noneOf(Part.class)));
    }

    /** Returns how far each coordinate may move in one step. */
    double[] rates() {
        double[] rates = new double[size()];
        view(rates, Part.METRIC).fill(0.06 / Math.sqrt(moving.length));
        view(rates, Part.WARP).fill(0.06);
        view(rates, Part.SIGNAL).fill(SIGNAL_RISE / 10);
        view(rates, Part.NOISE).fill(NOISE_RISE / 10);
        return rates;
    }

    /** Returns the map at a point, with only some of its parts. */
    InputMap map(double[] point, Set<Part> parts) {
        return map(point, parts, DoubleUnaryOperator.identity());
    }

    /** Does the same with few digits. */
    InputMap rounded(double[] point, Set<Part> parts) {
        return map(point, parts, value -> new BigDecimal(value).round(DIGITS).doubleValue());
    }

    /** Returns minus the logarithm of the prior, and adds its gradient. */
    double penalty(double[] point, double[] gradient) {
        // The inputs' effects add up, so each may do less where there are more.
        double crowding = Math.max(1, numeric.length / 8.0);
        double sum = ridge(point, gradient, Part.METRIC, 4.0 * moving.length)
                + ridge(point, gradient, Part.WARP, 1)
                + ridge(point, gradient, Part.SIGNAL, crowding / (SIGNAL_RISE * SIGNAL_RISE))
                + ridge(point, gradient, Part.NOISE, crowding / (NOISE_RISE * NOISE_RISE));
        // Neighbouring pieces have like slopes.
        Matrix slopes = view(point, Part.WARP), bySlopes = view(gradient, Part.WARP);
        for (int j : moving) {
            for (int p = 1; p < tamed[j].length; p++) {
                double bend = slopes.get(p, j) - slopes.get(p - 1, j);
                sum += bend * bend;
                bySlopes.add(p, j, 2 * bend);
                bySlopes.add(p - 1, j, -2 * bend);
            }
        }
        return sum;
    }

    /** Returns the gradient at a map, given the derivatives by some points' coordinates, log signals and log noises. */
    double[] gradient(InputMap map, Matrix points, Matrix byCoordinates, double[] bySignal, double[] byNoise) {
        double[] gradient = new double[size()];
        Matrix byOffsets = map.has(Part.METRIC) ? throughMetric(map, points, byCoordinates, gradient) : byCoordinates;
        for (int j : numeric) {
            var ramps = new Ramps(knots[j], points.column(j));
            if (map.has(Part.WARP) && map.moves(j)) {
                writeWarp(map, j, ramps.sums(byOffsets.column(j)), view(gradient, Part.WARP));
            }
            if (map.has(Part.SIGNAL)) {
                writeProfile(j, ramps.sums(bySignal), view(gradient, Part.SIGNAL));
            }
            if (map.has(Part.NOISE)) {
                writeProfile(j, ramps.sums(byNoise), view(gradient, Part.NOISE));
            }
        }
        return gradient;
    }

    /** Writes the metric's part of the gradient, and returns the derivatives by the warped inputs. */
    private Matrix throughMetric(InputMap map, Matrix points, Matrix byCoordinates, double[] gradient) {
        Matrix products = Gemm.product(Form.TN, byCoordinates, map.offsets(points), Workers.SERIAL);
        double[] metric = new double[inputs * inputs], entries = products.data();
        for (int a = 0; a < moving.length; a++) {
            for (int b = 0, k = moving[a]; b < moving.length; b++) {
                int at = k + moving[b] * inputs;
                gradient[a + b * moving.length] = entries[at] * lengths[k] / lengths[moving[b]];
                metric[at] = map.metric(k, moving[b]);
            }
        }
        return Gemm.product(Form.NN, byCoordinates, Matrix.wrap(metric, inputs, inputs), Workers.SERIAL);
    }

    /** The middle knot stays in place, so a piece below it moves the rows that it does not lift. */
    private void writeWarp(InputMap map, int input, double[] sums, Matrix gradient) {
        double[] own = knots[input];
        for (int p = 0; p < own.length - 1; p++) {
            double rise = (own[p + 1] - own[p]) * map.slope(Part.WARP, input, own[p]);
            gradient.set(p, input, rise * (sums[p + 1] - (p < own.length / 2 ? sums[0] : 0)));
        }
    }

    private void writeProfile(int input, double[] sums, Matrix gradient) {
        for (int p = 0; p < beyond[input].length; p++) {
            gradient.set(p, input, sums[p + 1] - beyond[input][p] * sums[0]);
        }
    }

    private InputMap map(double[] point, Set<Part> parts, DoubleUnaryOperator rounding) {
        Map<Part, double[][]> tables = new EnumMap<>(Part.class);
        for (Part part : parts) {
            double[][] table = new double[inputs][0];
            Matrix values = view(point, part);
            for (int j : part == Part.METRIC || part == Part.WARP ? moving : numeric) {
                double[] row = switch (part) {
                    case METRIC -> metric(values, j);
                    case WARP ->
                        IntStream.range(0, tamed[j].length)
                                .mapToDouble(p -> Math.exp(tamed[j][p] + values.get(p, j)))
                                .toArray();
                    case KNOTS, SIGNAL, NOISE -> profile(values, j);
                };
                Arrays.setAll(row, k -> rounding.applyAsDouble(row[k]));
                table[j] = row;
            }
            tables.put(part, table);
            tables.put(Part.KNOTS, knots);
        }
        return new InputMap(tables);
    }

    private double[] metric(Matrix mix, int coordinate) {
        double[] row = new double[inputs];
        for (int b = 0, a = Arrays.binarySearch(moving, coordinate); b < moving.length; b++) {
            row[moving[b]] = mix.get(a, b) * lengths[coordinate] / lengths[moving[b]];
        }
        row[coordinate]++;
        return row;
    }

    /** A profile averages 0 over the rows, so that the kernel's variance and the noise stay the typical ones. */
    private double[] profile(Matrix rises, int input) {
        double[] levels = new double[knots[input].length];
        for (int p = 0; p < levels.length - 1; p++) {
            for (int k = 0; k < levels.length; k++) {
                levels[k] += rises.get(p, input) * ((k > p ? 1 : 0) - beyond[input][p]);
            }
        }
        return levels;
    }

    private double ridge(double[] point, double[] gradient, Part part, double precision) {
        Matrix values = view(point, part);
        Dense.add(precision, values, view(gradient, part));
        return precision * Dense.dot(values, values) / 2;
    }

    /** Returns one part's coordinates: a column for each input. */
    private Matrix view(double[] point, Part part) {
        int q = moving.length, columns = size() / PIECES;
        return part == Part.METRIC
                ? Matrix.wrap(point, q, q)
                : Matrix.wrap(point, PIECES, columns).columnRange(columns - PARTS.indexOf(part) * inputs, inputs);
    }

    /** Some values of an input, each as the piece that holds it and its share of the way across. */
    private static final class Ramps {
        private final int count;
        private final int[] pieces;
        private final double[] shares;

        Ramps(double[] knots, double[] values) {
            count = Math.max(0, knots.length - 1);
            pieces = new int[values.length];
            shares = new double[values.length];
            for (int i = 0; count > 0 && i < values.length; i++) {
                int p = InputMap.piece(knots, values[i]);
                pieces[i] = p;
                shares[i] = (values[i] - knots[p]) / (knots[p + 1] - knots[p]);
            }
        }

        /** Returns the sum of some weights, and then their sum under each ramp that rises from 0 to 1 across one piece. */
        double[] sums(double[] weights) {
            double[] sums = new double[count + 1];
            for (int i = 0; count > 0 && i < weights.length; i++) {
                sums[pieces[i]] += (1 - shares[i]) * weights[i];
                sums[pieces[i] + 1] += shares[i] * weights[i];
            }
            for (int k = count - 1; k >= 0; k--) {
                sums[k] += sums[k + 1];
            }
            return sums;
        }
    }
}
