package org.covsketch.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.covsketch.cli.flags.Choice;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Words;
import org.covsketch.gp.Coefficient;
import org.covsketch.gp.Model;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.InputMap;
import org.covsketch.kernel.internal.InputMap.Part;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.kernel.internal.Terms;

/**
 * What a model has learned or was given: kernel, lengths, noise, mean and trend.
 *
 * @param inputs the names of its inputs
 */
record ParameterReport(Model model, List<String> inputs, TargetNames targets) {
    private static final int MOST_LENGTHS = 24;

    private static final Pattern LONG_LIST = Pattern.compile("\\[(?:[^,\\]]*+,){12}[^\\]]*+]");

    private static final List<Map.Entry<Part, String>> MAP_PARTS = List.of(
            Map.entry(Part.WARP, "a warp of each input"),
            Map.entry(Part.METRIC, "a full metric"),
            Map.entry(Part.SIGNAL, "a signal whose size varies"),
            Map.entry(Part.NOISE, "a noise that varies"));

    /** Adds the first target's {@code kernel}, {@code noise}, {@code mean} and {@code trend}, and lines for every target. */
    void report(Report report, boolean hasRowNoise) {
        report.put("kernel", model.kernel().toString());
        reportForm(report, model.kernel());
        putOwn(report, model);
        for (int j = 0; j < targets.count(); j++) {
            Model own = model.target(j);
            if (!sharesKernel(own)) {
                report.line("Kernel", targets.about(j, inShort(own.kernel())));
            } else if (j > 0) {
                report.line("Scale", targets.about(j, Words.number(own.scale()) + " times that kernel"));
            }
            String noise = Words.number(own.noise()) + " (sd " + Words.number(Math.sqrt(own.noise())) + ")"
                    + (Kernels.map(own.kernel()).has(Part.NOISE) ? ", typically" : "");
            report.line("Noise", targets.about(j, noise + (hasRowNoise ? ", on top of each row's own" : "")));
            if (own.trend().isEmpty()) {
                report.line("Mean", targets.about(j, Words.number(own.mean())));
            }
            for (Coefficient each : own.trend()) {
                report.line(
                        "Trend",
                        targets.about(
                                j,
                                "%s %s (standard error %s)"
                                        .formatted(
                                                name(each),
                                                Words.number(each.value()),
                                                Words.rough(each.standardError()))));
            }
        }
    }

    /** Adds the kernel in short, and its {@code metric}, {@code noiseModel}, lengths and seasons. */
    void reportForm(Report report, Kernel kernel) {
        report.line("Kernel", inShort(kernel))
                .put("metric", Choice.name(model.metric()))
                .put("noiseModel", Choice.name(model.noiseModel()));
        List<String> parts = MAP_PARTS.stream()
                .filter(part -> map().has(part.getKey()))
                .map(Map.Entry::getValue)
                .toList();
        if (!parts.isEmpty()) {
            report.line("Map", String.join(", ", parts));
        }
        // Behind a metric, a length belongs to a mixture of the inputs, and the relevance says more.
        if (!map().has(Part.METRIC)) {
            reportLengths(report);
        }
        reportSeasons(report);
    }

    /** Adds {@code targets}, each with its own values and scores. */
    void reportTargets(Report report, List<Validation> validations) {
        List<Report> entries = new ArrayList<>();
        for (int j = 0; j < targets.count(); j++) {
            Model own = model.target(j);
            Report entry = new Report().put("name", targets.names().get(j)).put("scale", own.scale());
            if (!sharesKernel(own)) {
                entry.put("kernel", own.kernel().toString());
            }
            putOwn(entry, own).put("test", null);
            for (Validation validation : validations) {
                entry.put(validation.key(), validation.answers().values(j));
            }
            entries.add(entry);
        }
        report.put("targets", entries);
    }

    private Report putOwn(Report report, Model own) {
        report.put("noise", own.noise()).put("mean", own.mean());
        List<Report> trend = own.trend().stream()
                .map(each -> new Report()
                        .put("input", name(each))
                        .put("value", each.value())
                        .put("standardError", each.standardError()))
                .toList();
        return trend.isEmpty() ? report : report.put("trend", trend);
    }

    /** Adds {@code seasons}, the periods in their inputs' units, which for dates are years. */
    private void reportSeasons(Report report) {
        List<Kernels.Repeat> seasons = Kernels.periods(model.kernel());
        report.put("seasons", seasons.stream().map(Kernels.Repeat::period).toList());
        if (!seasons.isEmpty()) {
            report.line(
                    "Seasons",
                    seasons.stream()
                            .map(season -> season.onDates()
                                    ? Words.shortenNumbers(Terms.periodText(season.period()))
                                    : Words.number(season.period()))
                            .collect(Collectors.joining(", ")));
        }
    }

    /** Returns a length beside the name of its input. That of a pair on a sphere belongs to the latitude. */
    private String named(Parameter length, Kernel term) {
        String plain = inputs.get(length.input()) + " " + Words.rough(length.value());
        return Kernels.globes(term, inputs.size()).stream()
                .filter(globe -> globe.latitude() == length.input())
                .findFirst()
                .map(globe -> inputs.get(globe.longitude()) + " and " + plain + " km")
                .orElse(plain);
    }

    /** Adds a line for each term whose lengths belong to single inputs. Those of a turned term belong to its own axes. */
    private void reportLengths(Report report) {
        List<Kernel> terms = Rewrites.terms(Kernels.unmapped(model.kernel()));
        for (int t = 0; t < terms.size() && inputs.size() > 1; t++) {
            Kernel term = terms.get(t);
            List<Parameter> parameters = term.parameters();
            List<Parameter> lengths = parameters.stream()
                    .filter(p -> p.kind() == Parameter.Kind.LENGTH && p.input() >= 0)
                    .toList();
            boolean turned = lengths.size() == 2
                    && parameters.stream().anyMatch(p -> p.name().equals("angle"));
            int rest = lengths.size() - MOST_LENGTHS;
            if (!lengths.isEmpty()) {
                report.line(
                        "Lengths",
                        IntStream.range(0, Math.min(MOST_LENGTHS, lengths.size()))
                                .mapToObj(k -> turned
                                        ? List.of("along the angle ", "across it ")
                                                        .get(k)
                                                + Words.rough(lengths.get(k).value())
                                        : named(lengths.get(k), term))
                                .collect(Collectors.joining(
                                        ", ",
                                        terms.size() > 1 ? "term " + (t + 1) + ": " : "",
                                        rest > 0 ? ", and " + rest + " more" : "")));
            }
        }
    }

    /** Targets that were fitted to different rows have their own kernels. */
    private boolean sharesKernel(Model own) {
        return own.kernel()
                .toString()
                .equals((own.scale() == 1 ? model.kernel() : model.kernel().times(own.scale())).toString());
    }

    private static String inShort(Kernel kernel) {
        return LONG_LIST
                .matcher(Words.shortenNumbers(Kernels.unmapped(kernel).toString()))
                .replaceAll("[…]");
    }

    private InputMap map() {
        return Kernels.map(model.kernel());
    }

    private String name(Coefficient coefficient) {
        return coefficient.input() < 0 ? "(intercept)" : inputs.get(coefficient.input());
    }
}
