package org.covsketch.cli;

import java.util.List;
import java.util.function.IntFunction;
import org.covsketch.cli.plot.Figure;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.FamilyModel;

/** What a family's model says of some rows: the columns that it adds, and the running scores of those with a target. */
sealed interface FamilyAnswers permits ClassAnswers, NumberAnswers {
    /** Starts with no row scored. */
    static FamilyAnswers of(FamilyModel model, Schema schema) {
        return model.classes() > 0
                ? new ClassAnswers(ClassAnswers.labels(model, schema))
                : new NumberAnswers(model.family());
    }

    List<String> columns();

    /**
     * Returns a cell of each column for each point, and scores the points whose target is not NaN.
     *
     * @param exposure one for each point, or empty
     */
    List<IntFunction<String>> answer(FamilyModel model, double[][] points, double[] targets, double[] exposure);

    /** Returns how many rows have been scored. */
    long rows();

    /** Adds the scores, of which there must be some. */
    void report(Report report, String key, String label);

    /** Draws how well the predictions match the scored rows. */
    Figure calibration(String target);
}
