package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.covsketch.kernel.Parameter;
import org.covsketch.optimize.Bounds;
import org.covsketch.optimize.Minimum;

/** What a user should be told about a learned model. */
final class Warnings {
    /** An input has no effect when its length is this many times its spread, and as many times another's. */
    private static final double IDLE_LENGTH = Math.log(100);

    private static final int MOST_NAMES = 8;

    private final List<String> names;
    private final List<String> messages = new ArrayList<>();

    /** Starts with the constant columns. */
    Warnings(List<String> names, Scales scales) {
        this.names = names;
        List<String> constant = IntStream.range(0, scales.columns().size())
                .filter(d -> !scales.columns().get(d).varies())
                .mapToObj(this::name)
                .toList();
        addAbout(
                constant,
                "is constant and tells nothing about the target",
                "are constant and tell nothing about the target");
    }

    List<String> list() {
        return messages;
    }

    void add(String message) {
        messages.add(message);
    }

    /** Reviews an optimum, given by how much its log likelihood exceeds that of noise alone. */
    void review(Candidate best, double gain) {
        // Akaike's criterion: each parameter gains about this much by fitting noise.
        if (gain
                < 1
                        + best.space().axes().stream()
                                .filter(axis -> !axis.isHeld())
                                .count()) {
            add("the fit found only noise: the inputs explain the target no better than its mean does");
            return;
        }
        reviewBounds(best);
        Minimum minimum = best.minimum();
        boolean atRoundingLevel = best.point()[best.space().noiseIndex()] < Math.log(1e-6);
        if (minimum.stop() == Minimum.Stop.EVALUATION_LIMIT) {
            add("learning did not converge in " + minimum.evaluations() + " evaluations; fit again from these values");
        } else if (!minimum.stop().converged() && !atRoundingLevel) {
            add("learning did not converge: no step along the gradient raised the likelihood");
        }
    }

    private void reviewBounds(Candidate best) {
        Space space = best.space();
        double[] point = best.point();
        Bounds bounds = space.bounds();
        List<Parameter> parameters = best.kernel().parameters();
        double shortest = Arrays.stream(space.lengthIndices())
                .mapToDouble(p -> point[p])
                .min()
                .orElse(0);
        List<String> idle = new ArrayList<>();
        for (int p = 0; p < parameters.size(); p++) {
            Parameter parameter = parameters.get(p);
            if (space.axes().get(p).isHeld()) {
                continue;
            }
            boolean ofOneInput = parameter.kind() == Parameter.Kind.LENGTH && parameter.input() >= 0;
            if (ofOneInput && isOnlyLength(parameter, parameters) && point[p] > IDLE_LENGTH + Math.max(0, shortest)) {
                idle.add(name(parameter.input()));
            } else if (point[p] <= bounds.lower(p) || point[p] >= bounds.upper(p)) {
                add(String.format(
                        Locale.ROOT,
                        "%s%s stopped at its %s bound, %.3g",
                        parameter.name(),
                        parameter.input() < 0 ? "" : " of " + name(parameter.input()),
                        point[p] <= bounds.lower(p) ? "lower" : "upper",
                        parameter.value()));
            }
        }
        addAbout(
                idle,
                "has almost no effect (its length is very long)",
                "have almost no effect (their lengths are very long)");
        int noise = space.noiseIndex();
        if (!space.axes().get(noise).isHeld() && point[noise] <= bounds.lower(noise)) {
            add("noise stopped at its lower bound: the data show no noise beyond any that was stated for each row");
        }
    }

    private static boolean isOnlyLength(Parameter length, List<Parameter> all) {
        return all.stream()
                        .filter(p -> p.kind() == Parameter.Kind.LENGTH && p.input() == length.input())
                        .count()
                == 1;
    }

    private void addAbout(List<String> inputs, String ofOne, String ofSeveral) {
        if (!inputs.isEmpty()) {
            int shown = Math.min(inputs.size(), MOST_NAMES);
            String more = shown < inputs.size() ? " and " + (inputs.size() - shown) + " more" : "";
            add(String.join(", ", inputs.subList(0, shown)) + more + " " + (inputs.size() == 1 ? ofOne : ofSeveral));
        }
    }

    private String name(int input) {
        return names.isEmpty() ? "input " + (input + 1) : "'" + names.get(input) + "'";
    }
}
