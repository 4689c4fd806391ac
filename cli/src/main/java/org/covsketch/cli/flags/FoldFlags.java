package org.covsketch.cli.flags;

import java.util.OptionalInt;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag {@code --folds}. */
public final class FoldFlags {
    @Option(
            names = "--folds",
            paramLabel = "K|loo",
            description =
                    "Cross-validate: learn again in each of K folds, or leave one row out at a time with the kernel held.")
    private @Nullable String folds;

    public boolean leavesOneOut() {
        return "loo".equalsIgnoreCase(folds);
    }

    /** Returns the number of folds, if one was given. */
    public OptionalInt count() {
        if (folds == null || leavesOneOut()) {
            return OptionalInt.empty();
        }
        Check.that(
                folds.matches("\\d{1,9}") && Integer.parseInt(folds) >= 2,
                "--folds must be loo or a whole number from 2, not '%s'",
                folds);
        return OptionalInt.of(Integer.parseInt(folds));
    }

    /** Refuses more folds than there are rows. */
    public void check(int rows) {
        Check.that(
                count().orElse(0) <= rows,
                "--folds %s needs as many rows, but there are %s",
                String.valueOf(folds),
                rows);
    }
}
