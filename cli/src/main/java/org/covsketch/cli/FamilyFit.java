package org.covsketch.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.covsketch.InvalidInputException;
import org.covsketch.Options;
import org.covsketch.cli.extent.Extent;
import org.covsketch.cli.flags.Choice;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.Batches;
import org.covsketch.cli.table.Table;
import org.covsketch.gp.Family;
import org.covsketch.gp.FamilyModel;
import org.covsketch.gp.FamilyProcess;
import org.covsketch.gp.Prior;
import org.covsketch.support.Folds;
import org.covsketch.support.Lazy;
import org.covsketch.support.Seeds;
import org.jspecify.annotations.Nullable;

/** A fit of classes, counts or heavy tails that a command has run: its scores, its files and its report. */
final class FamilyFit {
    /** Without rows that the fit has not seen, a plot is scored on at most this many that it has. */
    private static final int PLOTTED_ROWS = 3000;

    private final Session session;
    private final Table training;
    private final Function<Table, Family> family;
    private final Prior prior;
    private final Options options;
    private final FamilyProcess process;
    private final FamilyTable tested;
    private final Lazy<Extent> extent;
    private @Nullable FamilyAnswers validated;

    /** Takes the family of any of the table's rows, which holds their exposure. */
    FamilyFit(Session session, Table training, Function<Table, Family> family, Prior prior, Options options) {
        this.session = session;
        this.training = training;
        this.family = family;
        this.prior = prior;
        this.options = options;
        process = fit(training);
        process.warnings().forEach(session::warn);
        process.plan().notes().forEach(session::warn);
        tested = new FamilyTable(process, training.schema(), session);
        extent = new Lazy<>(() -> Extent.of(training, process.kernel(), process.relevance()));
    }

    FamilyProcess process() {
        return process;
    }

    /** Predicts and scores the test rows. Without any, it predicts the training rows if there is an output. */
    void predict(@Nullable Batches test, @Nullable Path output) {
        if (test != null) {
            tested.predict(test, output);
        } else if (output != null) {
            try (Batches fitted = training.batches()) {
                new FamilyTable(process, training.schema(), session).predict(fitted, output);
            }
        }
    }

    void crossValidate(int count) {
        Folds folds = Folds.of(training.rows(), count, options.seed());
        FamilyAnswers answers = FamilyAnswers.of(process, training.schema());
        for (int fold = 0; fold < count; fold++) {
            try {
                score(fit(training.select(folds.seen(fold))), folds.held()[fold], answers);
            } catch (InvalidInputException e) {
                throw new InvalidInputException("in fold " + (fold + 1) + " of " + count + ", " + e.getMessage());
            }
        }
        validated = answers;
    }

    void plot(Path file) {
        FamilyAnswers scored = tested.answers().rows() > 0 ? tested.answers() : validated;
        String note = scored == null ? " (training rows)" : "";
        if (scored == null) {
            int n = training.rows();
            scored = FamilyAnswers.of(process, training.schema());
            score(
                    process,
                    Seeds.sample(Seeds.stream(options.seed(), "plotted rows"), n, Math.min(n, PLOTTED_ROWS)),
                    scored);
        }
        PlotFile.write(file, new FamilyPlot(process, tested.scene(extent.get())).of(scored, note));
    }

    void save(Path file) {
        SavedModel.write(file, process, training.schema(), extent.get());
    }

    /** Takes the other flags that a repetition of the fit needs. */
    void report(List<String> given) {
        Report report = session.report();
        String target = training.schema().targets().getFirst();
        report.put("rows", training.rows())
                .put("target", target)
                .put("inputs", prior.inputNames())
                .line(
                        "Fitted",
                        target + " on " + Words.count(process.inputs(), "input") + ", "
                                + Words.count(training.rows(), "row"));
        RunReport.plan(report, process.plan(), options);
        FamilyReport.parameters(report, process, training.schema());
        report.put("likelihood", process.likelihood().map(Choice::name).orElse(null));
        FamilyReport.evidence(report, process);
        Fit.reportRelevance(report, process.relevance(), prior.inputNames());
        tested.reportTest(report);
        if (validated != null) {
            validated.report(report, "crossValidation", "Validation");
        }
        RunReport.time(session);
        RunReport.backend(report, options);
        if (!prior.isFixed()) {
            Repetition.report(report, FamilyReport.repetition(process, given));
        }
    }

    private FamilyProcess fit(Table rows) {
        double[] targets = rows.target();
        FamilyProcess fitted = session.orBest(
                FamilyProcess.class,
                () -> FamilyProcess.fit(
                        rows.inputs().toRows(),
                        targets,
                        family.apply(rows),
                        prior.withLineNumbers(rows.lines()),
                        options));
        List<String> labels = rows.schema().classes();
        IntStream.range(0, labels.size())
                .filter(c -> Arrays.stream(targets).noneMatch(y -> y == c))
                .forEach(c ->
                        session.warn("class \"%s\" occurs only in rows that were held out, so it cannot be predicted"
                                .formatted(labels.get(c))));
        return fitted;
    }

    private void score(FamilyModel model, int[] rows, FamilyAnswers answers) {
        Table held = training.select(rows);
        answers.answer(model, held.inputs().toRows(), held.target(), held.exposure());
    }
}
