package org.covsketch.gp.learn;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.covsketch.gp.learn.Descent.Start;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Rewrites;

/**
 * Finds the form of the default kernel, by one rule: go down the table of {@link Proposals}, and keep each one whose gain in
 * log likelihood exceeds the price of its parameters.
 */
record TermSearch(GaussianEvidence evidence, Scales scales) {
    /** A richer form is not tried unless there are this many rows for each parameter that it would have. */
    private static final int ROWS_A_PARAMETER = 5;

    static Kernel firstKernel(Scales scales, int[] categories) {
        return Kernel.matern(1.5, scales.plainLengths()).categorical(categories);
    }

    /** Goes on from an optimum of this search's likelihood. */
    Candidate run(Candidate first, List<Proposals.Row> table, Observations data) {
        var descent = new Descent(evidence);
        Candidate best = first;
        Proposals proposals = null;
        for (Proposals.Row row : table) {
            proposals = proposals != null
                    ? proposals
                    : new Proposals(evidence.values(best), Math.exp(2 * best.loss() - 1), scales, data);
            Candidate simpler = best;
            double toBeat = best.loss() + price() * freedom(best.kernel());
            for (List<Guess> guesses : row.rivals(proposals)) {
                Optional<Start> start = mostPromising(simpler, guesses, row);
                if (start.isPresent()) {
                    Kernel form = start.get().space().template();
                    double cost = price() * (freedom(form) + row.surcharge(form));
                    Candidate found = descent.towards(toBeat - cost, start.get());
                    if (found.loss() + cost < toBeat && row.confirms(found, descent, price())) {
                        best = found;
                        toBeat = found.loss() + cost;
                        proposals = null;
                    }
                }
            }
        }
        return best;
    }

    /** Returns the loss that a parameter must save: the BIC penalty, for the rows that the likelihood sees. */
    private double price() {
        int rows = evidence.rows();
        return Math.max(2, Math.log(rows) / 2) / rows;
    }

    private Optional<Start> mostPromising(Candidate simpler, List<Guess> guesses, Proposals.Row row) {
        double most = (double) scales.rows() / ROWS_A_PARAMETER - 1;
        return guesses.stream()
                .filter(guess -> row.surcharge(guess.kernel()) < 0
                        || guess.kernel().parameters().size() <= simpler.space().noiseIndex()
                        || freedom(guess.kernel()) <= most)
                .map(guess -> new Descent(evidence).start(simpler.space(), guess))
                .min(Comparator.comparingDouble(
                        start -> start.loss() + price() * freedom(start.space().template())));
    }

    /**
     * Counts the parameters that fit anything. Lengths that the data have switched off do not, but for one. The likelihood
     * integrates over a line's slope, so one counts as half, but the sizes of further ones come from the data.
     */
    private double freedom(Kernel kernel) {
        double count = 0;
        for (Kernel term : Rewrites.terms(kernel)) {
            List<Parameter> parameters = term.parameters();
            long idle = parameters.stream().filter(scales::isIdle).count();
            boolean allIdle = idle > 0
                    && parameters.stream().allMatch(p -> p.kind() != Parameter.Kind.LENGTH || scales.isIdle(p));
            count += Kernels.isTrend(term)
                    ? scales.flatQuantities().length - 0.5
                    : parameters.size() - idle + (allIdle ? 1 : 0);
        }
        return count;
    }
}
