package org.covsketch.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.covsketch.AccuracyException;
import org.covsketch.InvalidInputException;
import org.covsketch.NumericalException;
import org.covsketch.Residual;
import org.covsketch.cli.flags.FoldFlags;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Scores;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.table.Table;
import org.covsketch.gp.CrossValidation;
import org.covsketch.gp.Prediction;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Seeds;

/**
 * A score of each target on rows that their predictions have not seen.
 *
 * @param key its place in the JSON
 * @param label its place in the summary
 * @param note says how the rows were kept from the predictions, if that needs saying
 */
record Validation(String key, String label, String note, List<Scores> scores) {
    /** A fit with no other score leaves out each of up to this many rows, and otherwise each of a sample. */
    private static final int ALL_ROWS = 3000, SAMPLED_ROWS = 1000;

    private static final String HELD = "each row was left out in turn, with the kernel, the noise and the mean held";

    static Validation onTestRows(List<Scores> scores) {
        return new Validation("test", "Test error", "", scores);
    }

    /** Runs the cross-validation that was asked for, if any. */
    static Optional<Validation> asked(FoldFlags folds, Fit fit, Table training, Session session) {
        if (folds.leavesOneOut()) {
            return Optional.of(leavingOut(
                    "crossValidation", HELD, IntStream.range(0, training.rows()).toArray(), fit, training));
        }
        if (folds.count().isEmpty()) {
            return Optional.empty();
        }
        int count = folds.count().getAsInt();
        try {
            List<Prediction> predictions = CrossValidation.predictSeveral(
                    training.inputs().toRows(), training.targets().toRows(), count, fit.prior(), fit.options());
            String note = count + " folds, each predicted by a fit "
                    + (fit.prior().isFixed() ? "to" : "that learned from") + " the others";
            return Optional.of(
                    new Validation("crossValidation", "Validation", note, scores(training.targets(), predictions)));
        } catch (AccuracyException e) {
            session.fellShort("in cross-validation, which is therefore left out, " + e.getMessage());
            return Optional.empty();
        }
    }

    /** Leaves out as many rows as is cheap. Under sdd none is, unless they are few. */
    static Optional<Validation> cheap(Fit fit, Table training, Session session) {
        int n = training.rows();
        if (n < 2 || (n > ALL_ROWS && fit.process().plan().residual() == Residual.SDD)) {
            return Optional.empty();
        }
        int[] rows = Seeds.sample(Seeds.stream(fit.options().seed(), "left out"), n, n <= ALL_ROWS ? n : SAMPLED_ROWS);
        Arrays.sort(rows);
        try {
            return Optional.of(
                    leavingOut("leaveOneOut", (n <= ALL_ROWS ? "" : "of a sample, ") + HELD, rows, fit, training));
        } catch (InvalidInputException | NumericalException e) {
            session.warn("there is no leave-one-out score: " + e.getMessage());
            return Optional.empty();
        }
    }

    void report(Report report, TargetNames targets) {
        targets.report(report, key, label, scores);
        if (!note.isEmpty()) {
            report.put(key + ".method", note).line("", note);
        }
    }

    private static Validation leavingOut(String key, String note, int[] rows, Fit fit, Table training) {
        return new Validation(
                key,
                "Left out",
                note,
                scores(training.targets().selectRows(rows), fit.process().leaveOneOut(rows)));
    }

    private static List<Scores> scores(Matrix targets, List<Prediction> predictions) {
        return IntStream.range(0, predictions.size())
                .mapToObj(j -> new Scores().add(targets.column(j), predictions.get(j)))
                .toList();
    }
}
