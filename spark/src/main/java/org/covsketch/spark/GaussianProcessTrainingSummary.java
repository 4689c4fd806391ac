package org.covsketch.spark;

import java.util.List;
import org.covsketch.distributed.ClusterLearning.Learned;

/**
 * How a fit went. Its errors are those of the training rows, which a Gaussian process follows closely, so judge a model by
 * the summary of other rows.
 */
public final class GaussianProcessTrainingSummary extends GaussianProcessSummary {
    private final Learned learned;

    GaussianProcessTrainingSummary(GaussianProcessSummary.Source source, Learned learned) {
        super(source);
        this.learned = learned;
    }

    /**
     * Returns the lowest loss after each evaluation on all the rows: minus the log likelihood for each distinct point, up
     * to a constant. It is empty if the values were fixed, or learned from the sample alone.
     */
    public double[] objectiveHistory() {
        return learned.losses().stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** Returns the number of evaluations on all the rows. */
    public int totalIterations() {
        return learned.losses().size();
    }

    /** Returns what learning warned of, as it was logged. */
    public List<String> warnings() {
        return learned.warnings();
    }
}
