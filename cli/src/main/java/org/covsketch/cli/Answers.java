package org.covsketch.cli;

import java.util.List;
import java.util.function.IntFunction;
import org.covsketch.cli.plot.Figure;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.FamilyModel;
import org.covsketch.gp.FittedModel;
import org.covsketch.gp.Model;
import org.jspecify.annotations.Nullable;

/** What a family says of some rows: the columns that it adds, and the running scores of those with a target. */
sealed interface Answers permits GaussianAnswers, NumberAnswers, ClassAnswers {
    /** The columns of a prediction that is a number. */
    List<String> MOMENTS = List.of("mean", "sd", "latent_sd", "lower95", "upper95");

    /** Starts with no row scored. */
    static Answers of(FittedModel model, Schema schema) {
        return switch (model) {
            case Model regression ->
                new GaussianAnswers(TargetNames.of(schema, regression.targets()), regression.hasLogTransform());
            case FamilyModel family when family.classes() > 0 -> new ClassAnswers(ClassAnswers.labels(family, schema));
            case FamilyModel family -> new NumberAnswers(family.family().isCount(), schema.exposure() != null);
        };
    }

    List<String> columns();

    /** Returns a cell of each column for each row, by any model of this family, and scores the rows that have a target. */
    List<IntFunction<String>> answer(FittedModel model, AskedRows asked);

    /** Returns how many rows have been scored. */
    long rows(int target);

    /** Returns the scores by their JSON keys, or null if no row was scored. */
    @Nullable
    Report values(int target);

    /** Adds lines for the scores that there are. */
    void describe(Report report, String label);

    /** Draws how well the predictions match the first target's scored rows. */
    Figure calibration(String target);
}
