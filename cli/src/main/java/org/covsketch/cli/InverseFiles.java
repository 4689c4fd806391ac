package org.covsketch.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BiFunction;
import org.covsketch.ProgressListener;
import org.covsketch.cli.matrix.MatrixFormat;
import org.covsketch.cli.matrix.MatrixWriter;
import org.covsketch.cli.output.OutputFile;
import org.covsketch.cli.report.Words;
import org.covsketch.inverse.Inverse;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;

/** Writes an inverse or its factor a block of rows at a time, so that neither has to fit in memory. */
final class InverseFiles {
    private static final int MOST_COLUMNS = 256;
    private static final int FACTOR_ROWS = 1024;

    /** A solve holds about this many arrays the size of its right-hand sides. */
    private static final int WORKING_COPIES = 16;

    /** Seventeen digits, a point, a short exponent and a separator. */
    private static final int TEXT_BYTES = 21;

    private InverseFiles() {}

    /** Refuses an inverse that the disk cannot hold. */
    static void requireRoom(Path path, int n) {
        boolean stream = OutputFile.isStandardOutput(path) || (Files.exists(path) && !Files.isRegularFile(path));
        if (stream) {
            return;
        }
        try {
            requireRoom(
                    path,
                    n,
                    Files.getFileStore(path.toAbsolutePath().resolveSibling("."))
                            .getUsableSpace());
        } catch (IOException _) {
            // Some file systems do not tell their size. If this one fills, the write says so.
        }
    }

    static void requireRoom(Path path, int n, long freeBytes) {
        boolean compact =
                MatrixFormat.of(path) == MatrixFormat.NPY || path.toString().endsWith(".gz");
        double bytes = (double) n * n * (compact ? Double.BYTES : TEXT_BYTES);
        Check.that(
                bytes <= (double) freeBytes,
                "the dense inverse of %s takes %s, and the disk of %s has %s free; solve for --rhs, or write the --factor",
                Words.count(n, "row"),
                Words.bytes(bytes),
                path,
                Words.bytes((double) freeBytes));
    }

    static void writeInverse(Path path, Inverse inverse, ProgressListener progress) {
        int n = inverse.size(), step = (int) Math.clamp(Memory.budget() / WORKING_COPIES / n, 1, MOST_COLUMNS);
        write(path, n, n, step, (first, count) -> inverse.columns(first, count).transpose(), progress);
    }

    static void writeFactor(Path path, Inverse inverse, ProgressListener progress) {
        write(path, inverse.size(), inverse.factorRows(0, 1).columns(), FACTOR_ROWS, inverse::factorRows, progress);
    }

    private static void write(
            Path path,
            int rows,
            int columns,
            int step,
            BiFunction<Integer, Integer, Matrix> block,
            ProgressListener progress) {
        try (var writer = new MatrixWriter(path, rows, columns, false)) {
            Workers.SERIAL.forRanges(rows, step, (first, count) -> {
                writer.append(block.apply(first, count));
                progress.onProgress("writing", (double) (first + count) / rows);
            });
            writer.commit();
        }
    }
}
