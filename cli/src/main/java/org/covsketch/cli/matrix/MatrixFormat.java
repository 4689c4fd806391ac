package org.covsketch.cli.matrix;

import java.nio.file.Path;
import java.util.Locale;

/** The kinds of matrix file, told apart by extension. */
public enum MatrixFormat {
    NPY,
    MATRIX_MARKET,
    CSV;

    /** Returns the format of a path, looking past {@code .gz}. Any other extension, or none, is CSV. */
    public static MatrixFormat of(Path path) {
        String name = path.toString().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
        if (name.endsWith(".npz") || name.endsWith(".mat")) {
            throw new IllegalArgumentException(path + ": a matrix file must be .npy, .mtx or a table such as .csv");
        }
        if (name.endsWith(".npy")) {
            return NPY;
        }
        return name.endsWith(".mtx") || name.endsWith(".mm") ? MATRIX_MARKET : CSV;
    }
}
