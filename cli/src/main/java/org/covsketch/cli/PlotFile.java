package org.covsketch.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.covsketch.cli.output.FileErrors;
import org.covsketch.cli.output.OutputFile;
import org.covsketch.cli.plot.Figure;
import org.covsketch.cli.plot.ImageFormat;
import org.jspecify.annotations.Nullable;

/** The file of {@code --plot}. The plotting classes load only when one is given. */
final class PlotFile {
    private PlotFile() {}

    /** Refuses, before any work is done, a plot that could not be drawn. */
    static void check(@Nullable Path path) {
        if (path == null) {
            return;
        }
        ImageFormat.of(path);
        try {
            Figure.requireFonts();
        } catch (IOException e) {
            throw FileErrors.writing(path, e);
        }
    }

    static void write(Path path, Figure figure) {
        OutputFile.write(path, out -> figure.write(out, ImageFormat.of(path)));
    }
}
