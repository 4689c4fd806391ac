package org.covsketch.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.covsketch.cli.matrix.MatrixReader;
import org.covsketch.cli.matrix.MatrixWriter;
import org.covsketch.cli.table.TableOptions;
import org.covsketch.matrix.Matrix;

/** Small generated files, and reading back what commands write. */
final class Samples {
    private Samples() {}

    /** Writes a table in which y follows a, less so b, and shifts with the colour, with noise of sd 0.1. */
    static Path table(Path file, int rows, long seed) throws IOException {
        var random = new Random(seed);
        var text = new StringBuilder("a,b,colour,y\n");
        for (int i = 0; i < rows; i++) {
            double a = 4 * random.nextDouble(), b = random.nextDouble();
            boolean red = random.nextBoolean();
            double y = 10 + Math.sin(2 * a) + 0.2 * b + (red ? 0.3 : 0) + 0.1 * random.nextGaussian();
            text.append(a + "," + b + "," + (red ? "red" : "blue") + "," + y + "\n");
        }
        return Files.writeString(file, text);
    }

    static Matrix uniform(int rows, int columns, long seed) {
        return Matrix.wrap(new Random(seed).doubles((long) rows * columns).toArray(), rows, columns);
    }

    static Path write(Path file, Matrix matrix) {
        MatrixWriter.write(file, matrix, false);
        return file;
    }

    static Matrix read(Path file) {
        return new MatrixReader(new TableOptions().format(), _ -> {}).read(file).matrix();
    }

    /** Returns a column of numbers from CSV with a header and no quotes. */
    static double[] column(String csv, String name) {
        List<List<String>> rows =
                csv.lines().map(line -> List.of(line.split(",", -1))).toList();
        int column = rows.getFirst().indexOf(name);
        return rows.stream()
                .skip(1)
                .mapToDouble(row -> Double.parseDouble(row.get(column)))
                .toArray();
    }

    /** Copies one of the small inputs that once failed into a folder. */
    static Path copy(String name, Path folder) throws IOException {
        try (InputStream in = Objects.requireNonNull(Samples.class.getResourceAsStream("/cases/" + name), name)) {
            return Files.write(folder.resolve(name), in.readAllBytes());
        }
    }
}
