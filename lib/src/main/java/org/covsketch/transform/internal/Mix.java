package org.covsketch.transform.internal;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.covsketch.simd.MixLoops;

/** A sparse linear map in which each output is a weighted sum of at most four inputs. */
public final class Mix {
    private static final int MOST_TERMS = 4;

    /** 1 or 4. Shorter sums are padded with weights of zero. */
    private final int terms;

    /** For each output, in the order of computing: its number, then those of its inputs. */
    private final int[] entries;

    private final double[] weights;

    private Mix(int terms, int[] entries, double[] weights) {
        this.terms = terms;
        this.entries = entries;
        this.weights = weights;
    }

    /** Returns the map whose outputs have the terms that the formula lists. */
    static Mix of(int outputs, Formula formula) {
        var sum = new Sum();
        boolean single = true;
        for (int output = 0; single && output < outputs; output++) {
            single = sum.collect(formula, output) <= 1;
        }
        int terms = single ? 1 : MOST_TERMS;
        var mix = new Mix(terms, new int[(terms + 1) * outputs], new double[terms * outputs]);
        for (int output = 0; output < outputs; output++) {
            sum.collect(formula, output);
            mix.entries[(terms + 1) * output] = output;
            System.arraycopy(sum.inputs, 0, mix.entries, (terms + 1) * output + 1, terms);
            System.arraycopy(sum.weights, 0, mix.weights, terms * output, terms);
        }
        return mix;
    }

    /** Returns the map y[i] = weight(i)·x[place(i)], for i below {@code count}. */
    public static Mix gather(int count, IntUnaryOperator place, IntToDoubleFunction weight) {
        return of(count, (i, sum) -> sum.add(place.applyAsInt(i), weight.applyAsDouble(i)));
    }

    /** Returns the transpose of {@link #gather}, for distinct places. The other outputs are zero. */
    public static Mix scatter(int count, IntUnaryOperator place, IntToDoubleFunction weight, int outputs) {
        int[] inputs = new int[outputs];
        Arrays.fill(inputs, -1);
        for (int i = 0; i < count; i++) {
            inputs[place.applyAsInt(i)] = i;
        }
        return of(outputs, (output, sum) -> {
            if (inputs[output] >= 0) {
                sum.add(inputs[output], weight.applyAsDouble(inputs[output]));
            }
        });
    }

    int outputs() {
        return weights.length / terms;
    }

    /** Returns the one map that does this and then the next. */
    Mix then(Mix next) {
        Formula inner = formula(), outer = next.formula();
        return of(
                next.outputs(),
                (output, sum) -> outer.spell(
                        output,
                        (middle, factor) -> inner.spell(middle, (input, weight) -> sum.add(input, factor * weight))));
    }

    /** Returns the same map, reading its input from first to last, so that memory is prefetched and read once. */
    Mix inReadingOrder() {
        int size = terms + 1;
        long[] order = new long[outputs()];
        Arrays.setAll(order, step -> (long) firstInput(step) << Integer.SIZE | step);
        Arrays.sort(order);
        var sorted = new Mix(terms, new int[entries.length], new double[weights.length]);
        for (int step = 0; step < order.length; step++) {
            int old = (int) order[step];
            System.arraycopy(entries, size * old, sorted.entries, size * step, size);
            System.arraycopy(weights, terms * old, sorted.weights, terms * step, terms);
        }
        return sorted;
    }

    /** Maps {@code width} signals that lie side by side in x into y, which must not overlap them. */
    void apply(double[] x, int xAt, int xStride, double[] y, int yAt, int yStride, int width) {
        if (terms == 1) {
            MixLoops.INSTANCE.oneTerm(entries, weights, x, xAt, xStride, y, yAt, yStride, width);
        } else {
            MixLoops.INSTANCE.fourTerms(entries, weights, x, xAt, xStride, y, yAt, yStride, width);
        }
    }

    private int firstInput(int step) {
        int at = (terms + 1) * step, first = entries[at + 1];
        for (int term = 1; term < terms; term++) {
            first = weights[terms * step + term] == 0 ? first : Math.min(first, entries[at + 1 + term]);
        }
        return first;
    }

    private Formula formula() {
        int[] steps = new int[outputs()];
        for (int step = 0; step < steps.length; step++) {
            steps[entries[(terms + 1) * step]] = step;
        }
        return (output, sum) -> {
            int step = steps[output];
            for (int term = 0; term < terms; term++) {
                if (weights[terms * step + term] != 0) {
                    sum.add(entries[(terms + 1) * step + 1 + term], weights[terms * step + term]);
                }
            }
        };
    }

    /** Lists the terms of any one output of a map. */
    @FunctionalInterface
    interface Formula {
        void spell(int output, Terms sum);
    }

    /** Receives the terms of one output. */
    @FunctionalInterface
    interface Terms {
        void add(int input, double weight);

        /**
         * Adds one part of a complex input times a complex weight.
         *
         * @param part 0 for the real part, 1 for the imaginary
         * @param number the complex input, whose parts are the inputs 2·number and 2·number + 1
         */
        default void addComplex(int part, int number, double real, double imaginary) {
            add(2 * number, part == 0 ? real : imaginary);
            add(2 * number + 1, part == 0 ? -imaginary : real);
        }
    }

    /** Gathers like terms. */
    private static final class Sum implements Terms {
        private final int[] inputs = new int[MOST_TERMS];
        private final double[] weights = new double[MOST_TERMS];
        private int size;

        int collect(Formula formula, int output) {
            size = 0;
            Arrays.fill(inputs, 0);
            Arrays.fill(weights, 0);
            formula.spell(output, this);
            return size;
        }

        @Override
        public void add(int input, double weight) {
            int term = 0;
            while (term < size && inputs[term] != input) {
                term++;
            }
            size = Math.max(size, term + 1);
            inputs[term] = input;
            weights[term] += weight;
        }
    }
}
