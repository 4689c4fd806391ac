package org.covsketch.gp;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;

/**
 * The law of an observation, given the value f of a latent Gaussian process at its inputs. Families are immutable.
 *
 * @see FamilyProcess
 */
public final class Family {
    private final Kind kind;
    private final OptionalDouble degreesOfFreedom;
    private final double @Nullable [] exposure;

    private Family(Kind kind, OptionalDouble degreesOfFreedom, double @Nullable [] exposure) {
        this.kind = kind;
        this.degreesOfFreedom = degreesOfFreedom;
        this.exposure = exposure;
    }

    /** Returns the family of a kind, with all of its parameters left to be learned. */
    public static Family of(Kind kind) {
        return new Family(Objects.requireNonNull(kind, "kind"), OptionalDouble.empty(), null);
    }

    /** Returns Student's family with its degrees of freedom held. They must exceed 2, so that it has a variance. */
    public Family withDegreesOfFreedom(double degrees) {
        Check.that(kind == Kind.STUDENT, "the family %s has no degrees of freedom; only student has", kind);
        Check.that(
                degrees > 2 && degrees <= 1e6,
                "the degrees of freedom must be above 2 and at most a million, but are %s",
                degrees);
        return new Family(kind, OptionalDouble.of(degrees), exposure);
    }

    /** Returns a family of counts with a positive exposure for each training row, such as its area, which multiplies its mean. */
    public Family withExposure(double[] exposure) {
        Check.that(kind.isCount(), "the family %s takes no exposure; only counts do", kind);
        return new Family(kind, degreesOfFreedom, exposure.clone());
    }

    /** Returns which law this is. */
    public Kind kind() {
        return kind;
    }

    OptionalDouble degreesOfFreedom() {
        return degreesOfFreedom;
    }

    Optional<double[]> exposure() {
        return Optional.ofNullable(exposure);
    }

    /** The laws. Each prints as its name on the command line. */
    public enum Kind {
        /**
         * The targets number the classes from 0. With two, f is the log odds of class 1. With more, each class's
         * indicator is regressed with one shared kernel, and a link that is learned by cross-validation gives the probabilities.
         */
        CLASSES,
        /** Counts whose mean and variance are μ = exposure·eᶠ. */
        POISSON,
        /** Counts with that mean μ, and variance μ + noise·μ². The noise is also called the dispersion. */
        NEGATIVE_BINOMIAL,
        /** f plus √noise times a variable of Student's t law, which lets outliers be. */
        STUDENT;

        /** Returns whether the targets are counts. */
        public boolean isCount() {
            return this == POISSON || this == NEGATIVE_BINOMIAL;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }
}
