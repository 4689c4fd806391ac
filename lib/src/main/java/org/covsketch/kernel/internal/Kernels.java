package org.covsketch.kernel.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Check;
import org.covsketch.support.Mean;

/** Questions about a kernel's structure. A user's own kernel gets the cautious answer. */
public final class Kernels {
    private Kernels() {}

    /** Returns whether learning must add a factor: no free variance scales the kernel, and the user holds none. */
    public static boolean needsVariance(Kernel kernel) {
        return !hasOverallVariance(kernel)
                && leaves(Foreign.orTerm(kernel)).noneMatch(leaf -> leaf instanceof Constant && leaf.freeCount() == 0);
    }

    /** Throws unless every list of lengths and choice of inputs suits points with so many inputs. */
    public static void checkInputs(Kernel kernel, int inputs) {
        Foreign.orTerm(kernel).checkInputs(inputs);
    }

    /** Returns the map that the whole kernel lies behind, which may be none. */
    public static InputMap map(Kernel kernel) {
        return kernel instanceof Term term ? term.inputMap() : InputMap.NONE;
    }

    /** Returns the kernel without that map: what sees the map's coordinates. */
    public static Kernel unmapped(Kernel kernel) {
        return switch (kernel) {
            case Mapped mapped -> mapped.term;
            case Sum sum when map(sum).inputs() > 0 -> sum.map(part -> Foreign.orTerm(unmapped(part)));
            default -> kernel;
        };
    }

    /** Returns the variance of the noise at each point, given the typical one that the kernel's map varies. */
    public static double[] noise(Kernel kernel, double typical, Matrix points) {
        return Dense.scale(typical, Matrix.wrap(map(kernel).factors(InputMap.Part.NOISE, points)))
                .data();
    }

    /** Throws if the kernel says that the noise or the signal varies, which the named model cannot follow. */
    public static void requireSteady(Kernel kernel, String model) {
        Check.that(
                !map(kernel).varies(),
                "%s cannot take a kernel whose noise or signal varies with the inputs; learn one with the noise model constant",
                model);
    }

    /** Returns whether some periodic term sees an input. */
    public static boolean repeatsAlong(Kernel kernel, int input) {
        return switch (kernel) {
            case Composite composite -> composite.parts.stream().anyMatch(part -> repeatsAlong(part, input));
            case Selection selection -> selection.inputs.contains(input) && selection.term instanceof Periodic;
            default -> kernel instanceof Periodic;
        };
    }

    /** Returns whether distances are measured along other directions than the inputs, by an angle or by a map's metric. */
    public static boolean hasFullMetric(Kernel kernel, int inputs) {
        return map(kernel).has(InputMap.Part.METRIC)
                || distances(kernel, inputs).stream().anyMatch(placed -> placed.distance.angle() != null);
    }

    /** Returns the total variance of the white terms, which the kernel's values leave out. */
    public static double whiteVariance(Kernel kernel) {
        return kernel instanceof Term term ? term.whiteVariance() : 0;
    }

    /** Returns whether there are white terms and no free parameter changes them, which holds the noise at their sum. */
    public static boolean holdsNoise(Kernel kernel) {
        double white = whiteVariance(kernel);
        double[] doubled =
                kernel.parameters().stream().mapToDouble(p -> 2 * p.value()).toArray();
        return white > 0 && whiteVariance(kernel.withParameters(doubled)) == white;
    }

    /** Returns the kernel without its white terms, and throws if nothing else is left. */
    public static Kernel withoutWhite(Kernel kernel) {
        Check.that(
                !(kernel instanceof Term term && term.isWhite()),
                "kernel %s is only noise; add a term such as se()",
                kernel);
        if (!(kernel instanceof Composite composite)) {
            return kernel;
        }
        return composite.withParts(composite.parts.stream()
                .filter(part -> !part.isWhite())
                .map(part -> Foreign.orTerm(withoutWhite(part)))
                .toList());
    }

    /**
     * Returns the distance along each input over which the kernel changes: the shortest length among the terms, the
     * column's standard deviation for a term without lengths, and +∞ where the input has no effect.
     */
    public static double[] lengths(Kernel kernel, Matrix points) {
        Term term = Foreign.orTerm(kernel);
        term.checkInputs(points.columns());
        return reaches(term, points);
    }

    /** Returns whether the free variances can scale the whole kernel, so that learning need not add a factor. */
    public static boolean hasOverallVariance(Kernel kernel) {
        return switch (kernel) {
            case Mapped mapped -> hasOverallVariance(mapped.term);
            case Sum sum -> sum.parts.stream().allMatch(Kernels::hasOverallVariance);
            case Product product -> product.parts.stream().anyMatch(Kernels::hasOverallVariance);
            default -> kernel.parameters().stream().anyMatch(p -> p.kind() == Parameter.Kind.VARIANCE);
        };
    }

    /** Returns ν for a single Matérn kernel on all inputs, scaled or not; it is +∞ for the squared exponential. */
    public static OptionalDouble smoothness(Kernel kernel) {
        return switch (kernel) {
            case Matern matern -> OptionalDouble.of(matern.nu);
            case Product product when product.varying.size() == 1 -> smoothness(product.varying.getFirst());
            default -> OptionalDouble.empty();
        };
    }

    /** Returns the least ν among a kernel's Matérn terms and factors, which is infinite without any. */
    public static double leastSmoothness(Kernel kernel) {
        return leaves(Foreign.orTerm(kernel))
                .flatMapToDouble(leaf -> smoothness(leaf).stream())
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** Returns whether the kernel's text reads back as the kernel, that is, whether it holds no class of a user's. */
    public static boolean isExpression(Kernel kernel) {
        return leaves(Foreign.orTerm(kernel)).allMatch(Leaf.class::isInstance);
    }

    /** Returns how many parts of the kernel must be computed for each pair of points. */
    public static long varyingParts(Kernel kernel) {
        return leaves(Foreign.orTerm(kernel))
                .filter(leaf -> !(leaf instanceof Constant || leaf instanceof White))
                .count();
    }

    /** Returns whether there is a map, or some term has an angle, categories or a sphere, among so many inputs. */
    public static boolean hasAngleOrCategories(Kernel kernel, int inputs) {
        return kernel instanceof Mapped
                || distances(kernel, inputs).stream()
                        .anyMatch(placed -> placed.distance.angle() != null
                                || placed.distance.globe() != null
                                || !placed.distance.categories().isEmpty());
    }

    /** Returns the inputs that some term takes for categories, in order, among so many. */
    public static int[] categories(Kernel kernel, int inputs) {
        return distances(kernel, inputs).stream()
                .flatMap(placed -> placed.distance.categories().stream().map(placed.inputs::get))
                .mapToInt(Integer::intValue)
                .distinct()
                .sorted()
                .toArray();
    }

    /** Returns the pairs that some term puts on a sphere, among so many inputs. */
    public static List<Globe> globes(Kernel kernel, int inputs) {
        return distances(kernel, inputs).stream()
                .flatMap(placed -> Stream.ofNullable(placed.distance.globe()).map(globe -> globe.among(placed.inputs)))
                .distinct()
                .toList();
    }

    /** Returns the inputs that some term takes for longitudes, in order. A trend in one would have a seam. */
    public static int[] longitudes(Kernel kernel, int inputs) {
        return globes(kernel, inputs).stream()
                .mapToInt(Globe::longitude)
                .distinct()
                .sorted()
                .toArray();
    }

    /** Returns the periods of the periodic terms, shortest first. */
    public static List<Repeat> periods(Kernel kernel) {
        return leaves(Foreign.orTerm(kernel))
                .flatMap(leaf -> leaf instanceof Periodic periodic
                        ? Stream.of(new Repeat(periodic.period, periodic.onDates))
                        : Stream.empty())
                .distinct()
                .sorted(Comparator.comparingDouble(Repeat::period))
                .toList();
    }

    /** A period, in years if it is on dates. */
    public record Repeat(double period, boolean onDates) {}

    /** Returns whether a term is a linear kernel with scales of its own, times any constants. */
    public static boolean isTrend(Kernel term) {
        List<Term> varying = leaves(Foreign.orTerm(term))
                .filter(leaf -> !(leaf instanceof Constant))
                .toList();
        return varying.size() == 1 && varying.getFirst() instanceof Linear linear && !linear.scales.isEmpty();
    }

    static List<PlacedDistance> distances(Kernel kernel, int inputs) {
        return switch (kernel) {
            case Composite composite ->
                composite.parts.stream()
                        .flatMap(part -> distances(part, inputs).stream())
                        .toList();
            case Mapped mapped -> distances(mapped.term, inputs);
            case Selection s
            when s.term instanceof Radial radial -> List.of(new PlacedDistance(radial.distance, s.inputs));
            case Radial radial ->
                List.of(new PlacedDistance(
                        radial.distance, IntStream.range(0, inputs).boxed().toList()));
            default -> List.of();
        };
    }

    /** The distance of a radial term, and the inputs that the term sees. */
    record PlacedDistance(Distance distance, List<Integer> inputs) {}

    static Stream<Term> leaves(Term term) {
        return switch (term) {
            case Composite composite -> composite.parts.stream().flatMap(Kernels::leaves);
            case Selection selection -> leaves(selection.term);
            case Mapped mapped -> leaves(mapped.term);
            case Leaf _, Foreign _ -> Stream.of(term);
        };
    }

    private static double[] reaches(Term term, Matrix points) {
        double[] lengths = new double[points.columns()];
        Arrays.fill(lengths, Double.POSITIVE_INFINITY);
        switch (term) {
            case Composite composite -> {
                for (Term part : composite.parts) {
                    double[] own = reaches(part, points);
                    Arrays.setAll(lengths, input -> Math.min(lengths[input], own[input]));
                }
            }
            case Selection s -> {
                int[] seen = s.inputs.stream().mapToInt(input -> input).toArray();
                double[] own = reaches(s.term, Dense.selectColumns(points, seen));
                IntStream.range(0, seen.length).forEach(k -> lengths[seen[k]] = own[k]);
            }
            case Mapped mapped -> {
                double[] own = reaches(mapped.term, mapped.map.coordinates(points));
                Matrix warped = mapped.map.offsets(points);
                Arrays.setAll(lengths, input -> {
                    double stretch = spread(warped.column(input)) / spread(points.column(input));
                    double rate = IntStream.range(0, own.length)
                            .mapToDouble(k -> mapped.map.metric(k, input) / own[k])
                            .reduce(0, Math::hypot);
                    return 1 / (rate * (Double.isFinite(stretch) ? stretch : 1));
                });
            }
            case Constant _, White _, Step _ -> {}
            case Radial radial -> Arrays.setAll(lengths, radial.distance::reach);
            case Linear linear when !linear.scales.isEmpty() -> Arrays.setAll(lengths, linear::scale);
            case Periodic periodic -> Arrays.fill(lengths, periodic.localLength());
            case Linear _, Foreign _ ->
                Arrays.setAll(
                        lengths,
                        input -> term.parameters().stream()
                                .filter(p -> p.kind() == Parameter.Kind.LENGTH && (p.input() == input || p.input() < 0))
                                .mapToDouble(Parameter::value)
                                .min()
                                .orElseGet(() -> spread(points.column(input))));
        }
        return lengths;
    }

    private static double spread(double[] values) {
        double deviation = values.length == 0 ? 0 : Mean.deviation(values);
        return deviation > 0 ? deviation : Double.POSITIVE_INFINITY;
    }
}
