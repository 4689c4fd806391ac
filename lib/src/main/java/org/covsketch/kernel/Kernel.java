package org.covsketch.kernel;

import java.time.Duration;
import java.util.List;
import org.covsketch.kernel.internal.ExpressionParser;
import org.covsketch.kernel.internal.Globe;
import org.covsketch.kernel.internal.Pointwise;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.kernel.internal.Terms;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;

/**
 * A covariance function k(x, y), symmetric and positive semidefinite.
 *
 * <p>To write your own, implement {@link #value}; add {@link #parameters} and {@link #withParameters} to have it
 * learned, and {@link #fill} and {@link #addGradient} for speed. Kernels are called from several threads at once.
 *
 * <p>The built-in kernels follow scikit-learn's conventions, with r = ‖(x − y) / length‖. They are immutable, compare by
 * value, and print as an expression that {@link #parse(String)} reads back exactly. An entry costs O(inputs). Inputs
 * are subtracted before they are scaled, so a large common offset costs no accuracy. A correlation below about 10⁻¹⁴⁵
 * may be returned as 0.
 *
 * <p>A matrix of points has one row for each point and one column for each input.
 */
public interface Kernel {
    /** Returns k(x, y), without changing or keeping the arrays. */
    double value(double[] x, double[] y);

    /** Overwrites entry (i, j) of the tile with k(point i of rows, point j of columns). */
    default void fill(Matrix rows, Matrix columns, Matrix tile) {
        Pointwise.fill(this, rows, columns, tile);
    }

    /** Returns k(x, x) for each point. */
    default double[] diagonal(Matrix points) {
        return Pointwise.diagonal(this, points);
    }

    /** Returns the free parameters θ, from left to right in the expression. */
    default List<Parameter> parameters() {
        return List.of();
    }

    /** Returns this kernel with new values for its {@link #parameters}, in their order. */
    default Kernel withParameters(double[] values) {
        Check.that(parameters().isEmpty(), "%s has parameters, so it must override withParameters", getClass());
        Check.that(values.length == 0, "values has %s entries for a kernel without parameters", values.length);
        return this;
    }

    /**
     * Adds Σᵢⱼ weightsᵢⱼ · ∂k(point i of rows, point j of columns)/∂log θₚ to entry p of the gradient. The default takes
     * central differences, at two fills a parameter and about ten correct digits; the built-in kernels are analytic.
     */
    default void addGradient(Matrix rows, Matrix columns, Matrix weights, double[] gradient) {
        Pointwise.addGradient(this, rows, columns, weights, gradient);
    }

    /**
     * Returns whether k(x, y) depends on x − y alone. A kernel that says so, on up to three inputs, can be applied to
     * millions of rows by the multipole product, which is fastest when k is smooth away from x = y.
     */
    default boolean isStationary() {
        return false;
    }

    /** Returns the sum of this kernel and another. */
    default Kernel plus(Kernel other) {
        return Terms.sum(this, other);
    }

    /** Returns the product of this kernel and another. White noise may be multiplied only by constants. */
    default Kernel times(Kernel other) {
        return Terms.product(this, other);
    }

    /** Returns this kernel times a positive number, which becomes its first parameter, {@code variance}. */
    default Kernel times(double variance) {
        return Terms.product(Terms.constant(variance), this);
    }

    /** Returns a kernel that shows this one only the given inputs, counted from 0, in the given order. */
    default Kernel on(int... inputs) {
        return Terms.on(this, inputs);
    }

    /**
     * Returns this kernel with its two lengths measured along and across a direction, given in radians from the first
     * input towards the second. Every {@link #se}, {@link #matern} and {@link #rq} term turns, and must have two lengths.
     * Among the {@link #parameters}, which are positive, the angle appears as its exponential, named {@code angle}.
     */
    default Kernel rotated(double angle) {
        return Rewrites.rotated(this, angle);
    }

    /**
     * Returns this kernel with the given inputs, counted from 0, taken for labels: in every {@link #se}, {@link #matern}
     * and {@link #rq} term, two values of such an input differ by 1 unless they are equal.
     */
    default Kernel categorical(int... inputs) {
        return Rewrites.categorical(this, inputs);
    }

    /**
     * Returns this kernel with two inputs, counted from 0, taken for degrees on the Earth. Every {@link #se},
     * {@link #matern} and {@link #rq} term that sees both measures the chord between two places, in km on a sphere of
     * radius 6371. The pair has one length: in a list, it stands where the earlier of the two would. Any longitude
     * convention works, and a latitude beyond ±90 is refused.
     */
    default Kernel spherical(int longitude, int latitude) {
        return Rewrites.spherical(this, new Globe(longitude, latitude), 0);
    }

    /** Returns this kernel with every parameter of the given names held at its value; with no names, all of them. */
    default Kernel fixed(String... names) {
        return Terms.fixed(this, names);
    }

    /** Returns the squared exponential exp(−r²/2), with one length for all inputs (by default 1) or one for each. */
    static Kernel se(double... length) {
        return matern(Double.POSITIVE_INFINITY, length);
    }

    /**
     * Returns the Matérn kernel 2^(1−ν)/Γ(ν) · z^ν K_ν(z) in z = √(2ν)·r, for any ν &gt; 0, with lengths as for
     * {@link #se}, which is the case ν = ∞. The fastest are ν = 1/2, 3/2 and 5/2; others are read from a table with a
     * relative error below 10⁻¹². ν is not a parameter.
     */
    static Kernel matern(double nu, double... length) {
        return Terms.matern(nu, length);
    }

    /** Returns the rational quadratic (1 + r²/(2α))^−α, with lengths as for {@link #se}. */
    static Kernel rq(double alpha, double... length) {
        return Terms.rq(alpha, length);
    }

    /** Returns exp(−2 Σⱼ sin²(π(xⱼ − yⱼ)/period) / length²), in which the length has no units. */
    static Kernel periodic(double length, double period) {
        return Terms.periodic(length, period);
    }

    /**
     * Returns the periodic kernel on {@linkplain CalendarYears dates}. It measures them in uniform time, so a daily or
     * weekly cycle does not slip in a leap year. Among the {@link #parameters}, the period is in years of 365.2425 days.
     */
    static Kernel periodic(double length, Duration period) {
        return Terms.periodicOnDates(length, CalendarYears.of(period));
    }

    /** Returns offset + x·y. An offset of 0 is not a parameter. */
    static Kernel linear(double offset) {
        return Terms.linear(offset);
    }

    /**
     * Returns independent noise on each observation. It belongs to observations and not to places, so its
     * {@link #value} is 0 everywhere: a regression adds it to the noise, and a {@link Covariance} to the diagonal.
     */
    static Kernel white(double variance) {
        return Terms.white(variance);
    }

    /**
     * Reads an expression such as {@code 2 * se(length=[1, 3]) + periodic(period=fixed(1), inputs=[1])}, in which
     * inputs are counted from 1.
     *
     * @throws IllegalArgumentException with the position of the mistake
     */
    static Kernel parse(String expression) {
        return parse(expression, List.of());
    }

    /** Reads an expression, like {@link #parse(String)}, whose {@code inputs} may also be given by these names. */
    static Kernel parse(String expression, List<String> inputNames) {
        return ExpressionParser.parse(expression, inputNames);
    }
}
