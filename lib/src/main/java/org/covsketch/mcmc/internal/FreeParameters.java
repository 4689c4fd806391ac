package org.covsketch.mcmc.internal;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Kernels;

/** A kernel's free parameters, by kind and by name. */
final class FreeParameters {
    private FreeParameters() {}

    static List<Parameter> ofKind(Kernel kernel, Parameter.Kind kind) {
        return kernel.parameters().stream().filter(p -> p.kind() == kind).toList();
    }

    /** Returns the kernel with every free parameter of one kind changed. */
    static Kernel change(Kernel kernel, Parameter.Kind kind, DoubleUnaryOperator change) {
        return kernel.withParameters(kernel.parameters().stream()
                .mapToDouble(p -> p.kind() == kind ? change.applyAsDouble(p.value()) : p.value())
                .toArray());
    }

    static double[] lengths(Kernel kernel) {
        return ofKind(kernel, Parameter.Kind.LENGTH).stream()
                .mapToDouble(Parameter::value)
                .toArray();
    }

    /** Returns the kernel's first free length, or NaN. */
    static double length(Kernel kernel) {
        double[] lengths = lengths(kernel);
        return lengths.length > 0 ? lengths[0] : Double.NaN;
    }

    /** Scales all the free lengths so that the first has the given value. */
    static Kernel withLength(Kernel kernel, double length) {
        double first = length(kernel);
        return change(kernel, Parameter.Kind.LENGTH, value -> value / first * length);
    }

    /** Returns whether one free variance scales the whole kernel, and there is no other. */
    static boolean hasOneVariance(Kernel kernel) {
        return Kernels.hasOverallVariance(kernel)
                && ofKind(kernel, Parameter.Kind.VARIANCE).size() == 1;
    }

    /** Returns the kernel with its one variance, if it has one, set to 1. */
    static Kernel unit(Kernel kernel) {
        return hasOneVariance(kernel) ? change(kernel, Parameter.Kind.VARIANCE, _ -> 1) : kernel;
    }

    /** Pairs names with their draws, in order, and numbers from 1 the names that occur more than once. */
    static Map<String, double[][]> label(List<String> names, IntFunction<double[][]> draws) {
        Map<String, double[][]> labelled = new LinkedHashMap<>();
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            boolean alone = Collections.frequency(names, name) == 1;
            labelled.put(
                    alone ? name : name + "[" + Collections.frequency(names.subList(0, i + 1), name) + "]",
                    draws.apply(i));
        }
        return labelled;
    }
}
