package org.covsketch.cli;

import java.util.List;
import java.util.Optional;
import org.covsketch.AccuracyException;
import org.covsketch.InvalidInputException;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.table.Table;
import org.covsketch.support.Folds;

/**
 * Scores on rows that their predictions have not seen.
 *
 * @param key its place in the JSON
 * @param label its place in the summary
 * @param note says how the rows were kept from the predictions, if that needs saying
 */
record Validation(String key, String label, String note, Answers answers) {
    static Validation onTestRows(Answers answers) {
        return new Validation("test", "Test error", "", answers);
    }

    /** Predicts each fold by a fit to the others. */
    static Optional<Validation> ofFolds(int count, Fit fit, Table training, Session session) {
        Folds folds = Folds.of(training.rows(), count, fit.options().seed());
        Answers answers = Answers.of(fit.model(), training.schema());
        for (int fold = 0; fold < count; fold++) {
            try {
                answers.answer(
                        fit.repeatOn(training.select(folds.seen(fold))),
                        new AskedRows(
                                List.of(training.select(folds.held()[fold]).asBatch())));
            } catch (InvalidInputException e) {
                throw new InvalidInputException("in fold " + (fold + 1) + " of " + count + ", " + e.getMessage());
            } catch (AccuracyException e) {
                session.fellShort("in cross-validation, which is therefore left out, " + e.getMessage());
                return Optional.empty();
            }
        }
        String note = count + " folds, each predicted by a fit " + (fit.prior().isFixed() ? "to" : "that learned from")
                + " the others";
        return Optional.of(new Validation("crossValidation", "Validation", note, answers));
    }

    void report(Report report) {
        report.put(key, answers.values(0));
        answers.describe(report, label);
        if (!note.isEmpty()) {
            report.put(key + ".method", note).line("", note);
        }
    }
}
