package org.covsketch.gp.learn;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.covsketch.NumericalException;
import org.covsketch.gp.family.LatentMode;
import org.covsketch.gp.family.LatentValues;
import org.covsketch.gp.family.ModeSearch;
import org.covsketch.gp.family.ObservationLaw;
import org.covsketch.gp.family.Observed;
import org.covsketch.inverse.internal.Solver;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * The log evidence of a family's outcomes under one joint likelihood. Each evaluation searches for the mode from the best
 * one so far, so an instance serves one thread.
 */
final class FamilyEvidence {
    private static final int MOST_STEPS = 40;

    private final GroupLikelihood likelihood;
    private final Observed data;
    private final double tolerance;
    private @Nullable Evaluation best;

    /** Takes the tolerance of the search for each mode. */
    FamilyEvidence(GroupLikelihood likelihood, Observed data, double tolerance) {
        this.likelihood = likelihood;
        this.data = data;
        this.tolerance = tolerance;
    }

    /** Returns the evidence and its derivatives, unless the matrix is not positive definite or no mode is found. */
    Optional<Evaluation> at(Kernel kernel, ObservationLaw law, double mean) {
        return mode(kernel, law, mean).filter(LatentMode::converged).map(mode -> {
            LatentMode.Slopes slopes = mode.slopes();

            double meanInformation = Arrays.stream(mode.solver()
                            .solve(Matrix.zeros(data.size(), 1).fill(1))
                            .data())
                    .sum();
            double[] byKernel = Arrays.stream(
                            likelihood.signedGradient(kernel, slopes.sides(), 1),
                            0,
                            kernel.parameters().size())
                    .map(ofLoss -> -ofLoss)
                    .toArray();
            var found = new Evaluation(
                    slopes.logEvidence(),
                    byKernel,
                    slopes.byLaw(),
                    slopes.byMean(),
                    meanInformation,
                    mode.latent(),
                    mode.noise());
            if (best == null || found.logEvidence > best.logEvidence) {
                best = found;
            }
            return found;
        });
    }

    /** Returns the evaluation with the highest evidence so far. */
    Evaluation best() {
        return Objects.requireNonNull(best);
    }

    Optional<LatentMode> mode(Kernel kernel, ObservationLaw law, double mean) {
        try {

            ModeSearch.Regressions regressions = (targets, noise) -> {
                Solver solver = likelihood.inverse(kernel, noise);
                return new ModeSearch.Weighted(
                        solver.solve(Matrix.wrap(targets)).column(0), solver);
            };
            LatentValues start = best == null ? LatentValues.start(data, law, mean) : best.latent;
            return Optional.of(new ModeSearch(data, law, mean)
                    .run(start, regressions, tolerance, best == null ? 5 * MOST_STEPS : MOST_STEPS));
        } catch (NumericalException _) {
            return Optional.empty();
        }
    }

    /**
     * The derivatives are by the mean itself, and by the logarithms of all else.
     *
     * @param meanInformation 1ᵀC⁻¹1
     * @param noise that of the pseudo-observations at the mode
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Evaluation(
            double logEvidence,
            double[] byKernel,
            double[] byLaw,
            double byMean,
            double meanInformation,
            LatentValues latent,
            double[] noise) {}
}
