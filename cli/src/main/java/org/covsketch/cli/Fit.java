package org.covsketch.cli;

import java.util.List;
import java.util.Optional;
import org.covsketch.Options;
import org.covsketch.cli.table.Schema;
import org.covsketch.cli.table.Table;
import org.covsketch.gp.FittedModel;
import org.covsketch.gp.Prior;
import org.covsketch.inverse.Plan;
import org.covsketch.matrix.Matrix;

/** A fit that a command has run: what differs from one family to another, on the way from a table to a report. */
sealed interface Fit permits GaussianFit, FamilyFit {
    FittedModel model();

    Prior prior();

    Options options();

    Plan plan();

    double[] relevance();

    Optional<Prior.Likelihood> likelihood();

    /** Fits other rows of the same table in the same way. */
    FittedModel repeatOn(Table rows);

    /** Returns the means of some rows given only others, with all that was learned held. The target must be one number. */
    double[] forecast(Table given, Table asked);

    /** Takes note of points that have been predicted, which the report's bounds must cover. */
    default void cover(Matrix points) {}

    /** Predicts each training row from the others: all if that was asked for, and otherwise as many as is cheap. */
    Optional<Validation> leaveOneOut(Table training, boolean asked);

    /** Adds the parameters and the likelihood. */
    void reportValues(Schema schema, List<Validation> validations);

    /** Adds the accuracy and the time. */
    void reportWork();

    /** Returns the flags that repeat a learned fit without learning, given the others that matter, if any do. */
    Optional<List<String>> repetition(List<String> given);
}
