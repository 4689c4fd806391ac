package org.covsketch.kernel.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter.Kind;
import org.covsketch.support.Check;

/** Builds the terms behind the factories and combinators of {@link Kernel}. */
public final class Terms {
    private Terms() {}

    public static Kernel constant(double variance) {
        return new Constant(new Setting("variance", variance, Kind.VARIANCE));
    }

    public static Kernel white(double variance) {
        return new White(new Setting("variance", variance, Kind.VARIANCE));
    }

    public static Kernel linear(double offset) {
        return new Linear(new Setting("offset", offset, Kind.OFFSET), List.of(), List.of());
    }

    public static Kernel linear(List<Double> centres, List<Double> scales) {
        return new Linear(new Setting("offset", 0, Kind.OFFSET), centres, scales);
    }

    public static Kernel step(double at) {
        return new Step(at);
    }

    public static Kernel periodic(double length, double period) {
        return new Periodic(new Setting("length", length, Kind.SHAPE), new Setting("period", period, Kind.PERIOD));
    }

    /** Returns the periodic kernel on dates, for a period in mean years. */
    public static Kernel periodicOnDates(double length, double years) {
        CalendarUnit unit = CalendarUnit.suiting(Check.positive("period", years));
        return new Periodic(new Setting("length", length, Kind.SHAPE), Setting.period(unit.count(years), unit, true));
    }

    /** Returns a period in mean years as an expression spells it, such as {@code 7d}. */
    public static String periodText(double years) {
        CalendarUnit unit = CalendarUnit.suiting(years);
        return Setting.period(unit.count(years), unit, true).toString();
    }

    public static Kernel matern(double nu, double[] length) {
        return new Matern(nu, new Distance(lengths(length)));
    }

    public static Kernel rq(double alpha, double[] length) {
        return new RationalQuadratic(new Distance(lengths(length)), new Setting("alpha", alpha, Kind.SHAPE));
    }

    public static Kernel sum(Kernel a, Kernel b) {
        return Sum.of(List.of(Foreign.orTerm(a), Foreign.orTerm(b)));
    }

    public static Kernel product(Kernel a, Kernel b) {
        return Product.of(List.of(Foreign.orTerm(a), Foreign.orTerm(b)));
    }

    public static Kernel on(Kernel kernel, int[] inputs) {
        return Selection.of(
                Foreign.orTerm(kernel), Arrays.stream(inputs).boxed().toList());
    }

    public static Kernel mapped(Kernel kernel, InputMap map) {
        if (map.inputs() == 0) {
            return kernel;
        }
        Term mapped = Mapped.of(Foreign.orTerm(kernel), map);
        IntStream unmovable = IntStream.concat(
                Arrays.stream(Kernels.categories(kernel, map.inputs())),
                Kernels.globes(kernel, map.inputs()).stream()
                        .flatMapToInt(globe -> IntStream.of(globe.longitude(), globe.latitude())));
        Check.that(unmovable.noneMatch(map::moves), "a category or a place on the sphere takes no warp and no metric");
        return mapped;
    }

    public static Kernel fixed(Kernel kernel, String[] names) {
        List<String> wanted = List.of(names);
        Set<String> known = new TreeSet<>();
        Term held = Foreign.orTerm(kernel).hold(name -> {
            known.add(name);
            return wanted.isEmpty() || wanted.contains(name);
        });
        for (String name : wanted) {
            Check.that(known.contains(name), "kernel has no parameter named %s, only %s", name, known);
        }
        return held;
    }

    private static List<Setting> lengths(double[] length) {
        if (length.length <= 1) {
            return List.of(new Setting("length", length.length == 0 ? 1 : length[0], Kind.LENGTH));
        }
        return IntStream.range(0, length.length)
                .mapToObj(input -> new Setting("length", length[input], Kind.LENGTH, input, true))
                .toList();
    }
}
