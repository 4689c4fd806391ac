package org.covsketch.distributed;

import java.io.Serializable;
import org.covsketch.gp.learn.PooledLearner;
import org.covsketch.inverse.internal.WoodburyFit;

/** What is lost when rows are merged into {@link Site}s: a factor of the likelihood that depends on the noise alone. */
public final class Replicates implements Serializable {
    private static final long serialVersionUID = 1;

    private final long sites;
    private final long repeats;

    /** The weighted squares of the labels' distances from their sites' means. */
    private final double scatter;

    /** The logarithms of the sites' weights, less those of the rows'. */
    private final double logWeights;

    Replicates(long sites, long repeats, double scatter, double logWeights) {
        this.sites = sites;
        this.repeats = repeats;
        this.scatter = scatter;
        this.logWeights = logWeights;
    }

    public Replicates plus(Replicates other) {
        return new Replicates(
                sites + other.sites, repeats + other.repeats, scatter + other.scatter, logWeights + other.logWeights);
    }

    public long sites() {
        return sites;
    }

    /** Returns whether every site agrees in its labels. Learning then counts each once, or it would find no noise. */
    public boolean areCopies() {
        return scatter == 0;
    }

    /** Returns the log likelihood of the rows less that of their sites. */
    public double logDensity(double noise) {
        return WoodburyFit.logDensity(repeats, (double) repeats * Math.log(noise) + logWeights, scatter / noise);
    }

    /** Returns the share of the repeats that goes with so many of the sites. */
    PooledLearner.Repeats forLearning(long conditionals) {
        double share = areCopies() ? 0 : (double) conditionals / (double) sites;
        return new PooledLearner.Repeats(share * (double) repeats, share * scatter);
    }
}
