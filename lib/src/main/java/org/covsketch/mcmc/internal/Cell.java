package org.covsketch.mcmc.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.covsketch.support.Check;

/** An interval of u, with a bound on a {@link RatioDensity} that holds all over it. */
record Cell(VariancePriors.Value left, VariancePriors.Value right) {
    /** The cells cover the logarithms of the signal-to-noise ratio from −REACH to REACH. */
    private static final double REACH = 100;

    /** How far the bound may be above the density at the peak, in nats. */
    private static final double SLACK = 0.25;

    /** Lower cells matter less, so their slack grows by this share of their depth below the peak. */
    private static final double SLACK_PER_DEPTH = 0.25;

    /** Returns cells in order of u, for a kernel of this mean variance. It halves the highest until all bounds are tight. */
    static List<Cell> cover(RatioDensity density, double level) {
        double centre = level > 0 ? -Math.log(level) : 0;
        var open = new PriorityQueue<>(Comparator.comparingDouble(Cell::bound).reversed());
        open.add(new Cell(density.at(centre - REACH), density.at(centre + REACH)));
        List<Cell> cells = new ArrayList<>();
        double peak = Double.NEGATIVE_INFINITY;
        while (!open.isEmpty()) {
            Cell cell = open.remove();
            Check.that(
                    Double.isFinite(cell.bound()),
                    "the posterior density overflows; change the priors, or the units of the data");
            double slack = cell.bound() - Math.min(cell.left.log(), cell.right.log());
            if (slack <= SLACK + SLACK_PER_DEPTH * Math.max(0, peak - cell.bound())) {
                cells.add(cell);
            } else {
                VariancePriors.Value middle = density.at(cell.left.u() + cell.width() / 2);
                peak = Math.max(peak, middle.log());
                open.add(new Cell(cell.left, middle));
                open.add(new Cell(middle, cell.right));
            }
        }
        cells.sort(Comparator.comparingDouble(cell -> cell.left.u()));
        return cells;
    }

    double width() {
        return right.u() - left.u();
    }

    /**
     * Returns the lesser of two upper bounds on f in this cell. First, fit is the only term of f that rises, so f is at
     * most its left value plus the rise of fit. Second, −f″ ≤ G′ for G = halfLogDet + fit, as holds for each term of
     * log det M and of S. So f exceeds its chord by at most width/4 times the rise of G.
     */
    double bound() {
        double fitRise = right.fit() - left.fit(), rise = fitRise + right.halfLogDet() - left.halfLogDet();
        return Math.min(left.log() + fitRise, Math.max(left.log(), right.log()) + width() / 4 * rise);
    }

    /** Returns the logarithm of the integral, by the trapezoid rule on the log density. */
    double logMass() {
        return (left.log() + right.log()) / 2 + Math.log(width());
    }
}
