package org.covsketch.cli;

import java.util.List;
import java.util.stream.Collectors;
import org.covsketch.cli.flags.Choice;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.Schema;
import org.covsketch.support.Pick;

/** The report of a fit, in any family. */
final class FitReport {
    private static final int RELEVANT_SHOWN = 8;

    private FitReport() {}

    /** Takes the other flags that a repetition of the fit needs. */
    static void write(
            Session session,
            Fit fit,
            Schema schema,
            int rows,
            List<Validation> validations,
            Runnable backtest,
            List<String> given) {
        Report report = session.report();
        List<String> inputs = fit.prior().inputNames();
        String fitted =
                (fit.prior().hasLogTransform() ? "the logarithm of " : "") + String.join(", ", schema.targets());
        report.put("rows", rows)
                .put("target", schema.targets().getFirst())
                .put("inputs", inputs)
                .line(
                        "Fitted",
                        fitted + " on " + Words.count(inputs.size(), "input") + ", " + Words.count(rows, "row"));
        RunReport.plan(report, fit.plan(), fit.options());
        fit.reportValues(schema, validations);
        report.put("likelihood", fit.likelihood().map(Choice::name).orElse(null))
                .put("test", null);
        reportRelevance(report, fit.relevance(), inputs);
        validations.forEach(validation -> validation.report(report));
        backtest.run();
        fit.reportWork();
        RunReport.backend(report, fit.options());
        fit.repetition(given).filter(_ -> !fit.prior().isFixed()).ifPresent(words -> Repetition.report(report, words));
    }

    private static void reportRelevance(Report report, double[] relevance, List<String> names) {
        List<Integer> ranked = Pick.ranked(relevance);
        report.put(
                "relevance",
                ranked.stream()
                        .map(j -> new Report().put("input", names.get(j)).put("value", relevance[j]))
                        .toList());
        if (ranked.size() > 1) {
            int rest = ranked.size() - RELEVANT_SHOWN;
            report.line(
                    "Relevance",
                    ranked.stream()
                            .limit(RELEVANT_SHOWN)
                            .map(j -> names.get(j) + " " + Words.rough(relevance[j]))
                            .collect(Collectors.joining(", ", "", rest > 0 ? ", and " + rest + " more" : "")));
        }
    }
}
