package org.covsketch.gp.family;

import java.util.List;
import org.covsketch.InvalidInputException;
import org.covsketch.gp.Family;
import org.covsketch.gp.internal.ModelState;
import org.covsketch.support.Check;

/**
 * All that a family's saved model holds.
 *
 * @param latent its noise is the family's own; for many classes it has a target for each
 */
public record FamilyState(FamilyTag tag, ModelState latent) {
    /** Returns the number of classes, or 0 for a family of numbers. */
    public int classes() {
        return tag.kind() == Family.Kind.CLASSES ? Math.max(2, latent.response().targets()) : 0;
    }

    /** Returns the law of an observation given one latent function, which many classes do not have. */
    public ObservationLaw law() {
        Check.that(
                classes() <= 2,
                "draws and gradients need one latent function, but %s classes have one each; fit one class against the rest",
                classes());
        return classes() == 2 ? new BernoulliLaw() : numericLaw();
    }

    public NumericLaw numericLaw() {
        return switch (tag.kind()) {
            case POISSON -> new PoissonLaw();
            case NEGATIVE_BINOMIAL -> new NegativeBinomialLaw(latent.noise());
            case STUDENT -> new StudentLaw(latent.noise(), tag.shape().getFirst());
            case CLASSES ->
                throw new InvalidInputException("a model of classes predicts probabilities, and no numbers");
        };
    }

    /** Returns the probabilities of the classes at a point, given each latent function's posterior there. */
    public double[] probabilities(double[] means, double[] sds) {
        return means.length == 1
                ? BernoulliLaw.probabilities(means[0], sds[0])
                : new IndicatorLink(tag.shape()).probabilities(means, sds);
    }

    /** Returns whether a fit could have made this state. */
    public boolean isConsistent() {
        List<Double> shape = tag.shape();
        boolean lone = latent.response().targets() == 1;
        return latent.trend() == null
                && !latent.response().logarithmic()
                && switch (tag.kind()) {
                    case CLASSES ->
                        (lone ? shape.isEmpty() : shape.size() == 2 || shape.size() == 2 + 2 * classes())
                                && shape.stream().limit(2).allMatch(value -> value > 1e-3 && value < 1e3);
                    case POISSON -> lone && shape.isEmpty();
                    case NEGATIVE_BINOMIAL -> lone && shape.isEmpty() && NegativeBinomialLaw.allows(latent.noise());
                    case STUDENT -> lone && shape.size() == 1 && shape.getFirst() > 2 && latent.noise() > 0;
                };
    }
}
