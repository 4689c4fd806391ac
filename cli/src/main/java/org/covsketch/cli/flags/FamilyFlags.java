package org.covsketch.cli.flags;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import org.covsketch.cli.table.Roles;
import org.covsketch.cli.table.Schema;
import org.covsketch.cli.table.Table;
import org.covsketch.gp.Family;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which law an observation follows. */
public final class FamilyFlags {
    /** More different numbers than this are unlikely to be labels. */
    private static final int MOST_LABELS = 12;

    /** Counts above this are close to Gaussian, and larger whole numbers are as often prices or rounded measurements. */
    private static final int LARGE_COUNT = 30;

    @Option(
            names = "--family",
            paramLabel = "F",
            converter = Laws.class,
            completionCandidates = Laws.class,
            description =
                    "The law of an observation: ${COMPLETION-CANDIDATES} (default: classes for a text target, else gaussian).")
    private @Nullable Law family;

    @Option(
            names = "--exposure",
            paramLabel = "COL",
            description = "For counts: a column, such as area or time, that multiplies the mean.")
    private @Nullable String exposure;

    @Option(
            names = "--df",
            paramLabel = "NU",
            description = "For student: hold the degrees of freedom (default: learned, or 4 with --fixed).")
    private @Nullable Double degrees;

    /** Returns the roles with the kind of target and the exposure, once the flags are known to agree. */
    public Roles addTo(Roles roles) {
        Check.that(
                exposure == null || family == Law.POISSON || family == Law.NEGATIVE_BINOMIAL,
                "--exposure needs --family poisson or negative-binomial");
        Check.that(degrees == null || family == Law.STUDENT, "--df needs --family student");
        Check.that(
                family == null || family == Law.GAUSSIAN || roles.targets().size() <= 1,
                "only --family gaussian takes several targets");
        return roles.withExposure(exposure)
                .withTargetKind(
                        family == null
                                ? Roles.TargetKind.DETECT
                                : family == Law.CLASSES ? Roles.TargetKind.CLASSES : Roles.TargetKind.NUMBERS);
    }

    /** Returns the family of a table's rows, unless it is Gaussian. */
    public Optional<Family> family(Table table) {
        Schema schema = table.schema();
        if (schema.classes().isEmpty() && (family == null || family == Law.GAUSSIAN)) {
            return Optional.empty();
        }
        Check.that(
                schema.classes().isEmpty() || family == null || family == Law.CLASSES,
                "the table declares \"%s\" to hold classes, so it takes no other --family",
                schema.targets().getFirst());
        Check.that(schema.targets().size() == 1, "only --family gaussian takes several targets");
        Family chosen = Family.of(family == null ? Family.Kind.CLASSES : Family.Kind.valueOf(family.name()));
        chosen = degrees == null ? chosen : chosen.withDegreesOfFreedom(degrees);
        return Optional.of(exposure == null ? chosen : chosen.withExposure(table.exposure()));
    }

    /** Suggests a family for a lone numeric target that looks like classes or counts, if none was chosen. */
    public Optional<String> hint(Table table) {
        if (family != null || table.schema().targets().size() != 1) {
            return Optional.empty();
        }
        double[] values = table.target();
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        if (range.getMin() < 0
                || range.getMin() == range.getMax()
                || 2 * Arrays.stream(values).filter(y -> y > LARGE_COUNT).count() > values.length
                || !Arrays.stream(values).allMatch(y -> y == Math.rint(y))) {
            return Optional.empty();
        }
        String suggestion = range.getMax() == 1
                ? "0 and 1; --family classes would predict probabilities"
                : "whole numbers from 0 up; if they are counts, try --family poisson or negative-binomial"
                        + (Arrays.stream(values).distinct().count() <= MOST_LABELS
                                ? ", and if labels, --family classes"
                                : "");
        return Optional.of("\"%s\" is fitted as Gaussian, but holds only %s"
                .formatted(table.schema().targets().getFirst(), suggestion));
    }

    enum Law {
        GAUSSIAN,
        STUDENT,
        CLASSES,
        POISSON,
        NEGATIVE_BINOMIAL
    }

    static final class Laws extends Choice<Law> {
        Laws() {
            super(Law.values());
        }
    }
}
