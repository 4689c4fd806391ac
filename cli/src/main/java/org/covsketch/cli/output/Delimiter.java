package org.covsketch.cli.output;

import java.nio.file.Path;
import java.util.Locale;

/** Chooses what separates the cells of a text output. */
public final class Delimiter {
    private Delimiter() {}

    /** Returns a tab for a name that ends in {@code .tsv} or {@code .tab}, before any {@code .gz}; else a comma. */
    public static char of(Path path) {
        String name = path.toString().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
        return name.endsWith(".tsv") || name.endsWith(".tab") ? '\t' : ',';
    }
}
