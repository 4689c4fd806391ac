package org.covsketch.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.covsketch.Method;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.Family;
import org.covsketch.gp.FamilyModel;
import org.covsketch.gp.FamilyProcess;

/** What a report says of a family's model. */
final class FamilyReport {
    private static final int LABELS_SHOWN = 12;

    private FamilyReport() {}

    /** Adds {@code family}, {@code kernel}, {@code noise}, {@code mean} and the family's own keys. */
    static void parameters(Report report, FamilyModel model, Schema schema) {
        keys(report, model, schema).line("Family", model.family() + details(model, schema));
        new ParameterReport(model.latent(), schema.inputNames(), TargetNames.of(schema, 1))
                .reportForm(report, model.kernel());
        if (model.family() == Family.Kind.STUDENT) {
            report.line(
                    "Noise", Words.number(model.noise()) + " (scale " + Words.number(Math.sqrt(model.noise())) + ")");
        } else if (model.noise() > 0) {
            report.line(
                    "Noise",
                    Words.number(model.noise())
                            + (model.family().isCount() ? " (the dispersion)" : " of each indicator's variance"));
        }
        if (model.classes() <= 2) {
            report.line(
                    "Mean",
                    Words.number(model.mean())
                            + (model.classes() == 2
                                    ? " (log odds)"
                                    : model.family().isCount() ? " (logarithm)" : ""));
        }
    }

    /** Adds those keys without their lines. */
    static Report keys(Report report, FamilyModel model, Schema schema) {
        report.put("family", model.family().toString())
                .put("kernel", model.kernel().toString())
                .put("noise", model.noise())
                .put("mean", model.mean());
        return switch (model.family()) {
            case CLASSES -> report.put("classes", ClassAnswers.labels(model, schema));
            case POISSON -> report.put("exposure", schema.exposure());
            case NEGATIVE_BINOMIAL -> report.put("exposure", schema.exposure()).put("dispersion", model.noise());
            case STUDENT -> report.put("df", model.degreesOfFreedom());
        };
    }

    /** Adds {@code logLikelihood} and {@code accuracy}. */
    static void evidence(Report report, FamilyProcess process) {
        String how = process.classes() > 2
                ? "of each row, left out"
                : process.family() == Family.Kind.STUDENT ? "a variational lower bound" : "by Laplace's method";
        boolean approximate = process.plan().method() != Method.EXACT;
        report.put("logLikelihood", process.logLikelihood())
                .put("logLikelihoodOfApproximation", approximate)
                .line(
                        "Likelihood",
                        Words.precise(process.logLikelihood()) + " (log, " + how
                                + (approximate ? ", of the approximation)" : ")"));
        report.put("accuracy.iterations", process.steps())
                .put("accuracy.converged", process.converged())
                .put("accuracy.jitter", process.plan().jitter());
        if (process.classes() <= 2) {
            report.line(
                    "Mode",
                    (process.converged() ? "converged" : "NOT CONVERGED") + " after "
                            + Words.count(process.steps(), "step"));
        }
    }

    /** Returns the flags that repeat a fit without learning, given the others that matter. */
    static List<String> repetition(FamilyModel model, List<String> given) {
        List<String> words = new ArrayList<>(
                List.of("--fixed", "--kernel", model.kernel().toString(), "--mean", Double.toString(model.mean())));
        if (model.noise() > 0) {
            words.addAll(List.of("--noise", Double.toString(model.noise())));
        }
        if (model.degreesOfFreedom().isPresent() && !given.contains("--df")) {
            words.addAll(
                    List.of("--df", Double.toString(model.degreesOfFreedom().getAsDouble())));
        }
        words.addAll(given);
        return words;
    }

    private static String details(FamilyModel model, Schema schema) {
        if (model.classes() > 0) {
            List<String> labels = ClassAnswers.labels(model, schema);
            int rest = labels.size() - LABELS_SHOWN;
            return labels.stream()
                    .limit(LABELS_SHOWN)
                    .collect(Collectors.joining(", ", ": ", rest > 0 ? ", and " + rest + " more" : ""));
        }
        return model.degreesOfFreedom().isPresent()
                ? ", with " + Words.rough(model.degreesOfFreedom().getAsDouble()) + " degrees of freedom"
                : schema.exposure() == null ? "" : ", for each unit of " + schema.exposure();
    }
}
