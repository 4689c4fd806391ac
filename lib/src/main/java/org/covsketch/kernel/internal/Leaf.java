package org.covsketch.kernel.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.covsketch.kernel.Parameter;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/** A built-in covariance function, and the bookkeeping of its settings. */
abstract sealed class Leaf extends Term permits Constant, White, Linear, Step, Periodic, Radial {
    final List<Setting> settings;
    private final int freeCount;

    Leaf(List<Setting> settings) {
        this.settings = List.copyOf(settings);
        this.freeCount = (int) settings.stream().filter(Setting::free).count();
    }

    abstract Leaf withSettings(List<Setting> newSettings);

    /** Adds the derivative of Σ weights·k by the logarithm of each setting, free or not, and returns that sum. */
    abstract double differentiate(Matrix rows, Matrix columns, Matrix weights, double[] derivatives);

    final double setting(int index) {
        return settings.get(index).value();
    }

    @Override
    final double addBlockGradient(
            double scale, Matrix rows, Matrix columns, Matrix weights, double[] gradient, int at) {
        try (Scratch scratch = Scratch.open()) {
            double[] derivatives = scratch.array(settings.size());
            Arrays.fill(derivatives, 0, settings.size(), 0);
            double sum = differentiate(rows, columns, weights, derivatives);
            for (int s = 0, p = at; s < settings.size(); s++) {
                if (settings.get(s).free()) {
                    gradient[p++] += scale * derivatives[s];
                }
            }
            return scale * sum;
        }
    }

    @Override
    public boolean isStationary() {
        return true;
    }

    /** All but the linear kernel have the same variance everywhere. */
    @Override
    public double[] diagonal(Matrix points) {
        double[] origin = new double[points.columns()], diagonal = new double[points.rows()];
        Arrays.fill(diagonal, value(origin, origin));
        return diagonal;
    }

    @Override
    public final List<Parameter> parameters() {
        return settings.stream().filter(Setting::free).map(Setting::parameter).toList();
    }

    @Override
    final int freeCount() {
        return freeCount;
    }

    @Override
    final Term with(double[] values, int at) {
        List<Setting> changed = new ArrayList<>();
        for (Setting setting : settings) {
            changed.add(setting.free() ? setting.with(values[at++]) : setting);
        }
        return withSettings(changed);
    }

    @Override
    final Term hold(Predicate<String> names) {
        return withSettings(
                settings.stream().map(s -> names.test(s.name()) ? s.held() : s).toList());
    }

    @Override
    void checkInputs(int inputs) {}

    /** Returns what defines this leaf besides its settings, such as ν. */
    List<?> constants() {
        return List.of();
    }

    /** Returns the expression of this leaf on the given inputs, or on all if there are none. */
    abstract String text(List<Integer> inputs);

    /** Returns the last argument of such an expression, and its closing bracket. */
    static String ending(List<Integer> inputs) {
        return inputs.isEmpty() ? ")" : ", " + inputsText(inputs) + ")";
    }

    static String inputsText(List<Integer> inputs) {
        return "inputs=" + inputs.stream().map(input -> input + 1L).toList();
    }

    @Override
    public final String toString() {
        return text(List.of());
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof Leaf that
                && getClass() == that.getClass()
                && settings.equals(that.settings)
                && constants().equals(that.constants());
    }

    @Override
    public final int hashCode() {
        return settings.stream().map(Setting::value).toList().hashCode();
    }
}
