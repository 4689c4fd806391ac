package org.covsketch.cli.flags;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.covsketch.Options;
import org.covsketch.cli.matrix.MatrixFormat;
import org.covsketch.cli.matrix.MatrixReader;
import org.covsketch.cli.table.Roles;
import org.covsketch.cli.table.Table;
import org.covsketch.cli.table.TableReader;
import org.covsketch.execution.Threads;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that give a covariance matrix and its noise. */
public final class CovarianceFlags {
    @Option(names = "--points", paramLabel = "FILE", description = "Points, one to a row, at which --kernel gives K.")
    private @Nullable Path points;

    @Option(names = "--kernel", paramLabel = "EXPR", description = "Such as 'matern(nu=1.5, length=0.3)'.")
    private @Nullable String kernel;

    @Option(
            names = "--inputs",
            paramLabel = "COL",
            split = ",",
            description = "The columns of --points to use (default: all).")
    private List<String> inputs = new ArrayList<>();

    @Option(names = "--exclude", paramLabel = "COL", split = ",", description = "Columns of --points to leave out.")
    private List<String> excluded = new ArrayList<>();

    @Option(names = "--matrix", paramLabel = "FILE", description = "K itself. A .npy file may be larger than memory.")
    private @Nullable Path matrix;

    @Option(names = "--noise", paramLabel = "VARIANCE", description = "What is added to the diagonal of K.")
    private @Nullable Double noise;

    @Option(
            names = "--noise-column",
            paramLabel = "COL",
            description = "A column of --points with more noise for each row.")
    private @Nullable String noiseColumn;

    @Option(names = "--noise-file", paramLabel = "FILE", description = "One column with more noise for each row.")
    private @Nullable Path noiseFile;

    /** Returns the files that will be read, with null for one that was not given. */
    public List<@Nullable Path> files() {
        return Arrays.asList(points, matrix, noiseFile);
    }

    /** Reads the problem, or throws {@link IllegalArgumentException} naming the flag or the place at fault. */
    public Problem read(MatrixReader reader, Options options) {
        Check.that(
                noise != null || noiseColumn != null || noiseFile != null,
                "give the variance of the noise with --noise");
        Check.nonNegative("--noise", noise == null ? 0 : noise);
        boolean table = points != null && MatrixFormat.of(points) == MatrixFormat.CSV;
        Check.that(
                table || (inputs.isEmpty() && excluded.isEmpty() && noiseColumn == null),
                "--inputs, --exclude and --noise-column need --points that are a table");
        if (matrix != null && points == null && kernel == null) {
            return problem(reader.covariance(matrix, Threads.of(options)), new double[0], reader);
        }
        if (matrix != null || points == null || kernel == null) {
            throw new IllegalArgumentException("give either --points FILE with --kernel EXPR, or --matrix FILE");
        }
        if (!table) {
            return problem(
                    Covariance.of(
                            Kernel.parse(kernel), reader.read(points).matrix().toRows()),
                    new double[0],
                    reader);
        }
        Roles roles = Roles.DEFAULT.withInputs(inputs).withExcluded(excluded).withNoise(noiseColumn);
        Table read =
                new TableReader(reader.format(), reader.warnings()).on(options).points(points, roles);
        return problem(
                Covariance.of(
                        Kernel.parse(kernel, read.schema().inputNames()),
                        read.inputs().toRows()),
                read.noise(),
                reader);
    }

    private Problem problem(Covariance covariance, double[] column, MatrixReader reader) {
        int n = covariance.size();
        double shared = noise == null ? 0 : noise;
        double[] variances = Arrays.copyOf(column, n);
        double[] filed = noiseFile == null ? new double[n] : readVariances(reader, noiseFile, n);
        Arrays.setAll(variances, i -> variances[i] + shared + filed[i]);
        return new Problem(covariance, Matrix.wrap(variances));
    }

    private static double[] readVariances(MatrixReader reader, Path path, int n) {
        Matrix read = reader.readVectors(path, n).matrix();
        Check.that(
                read.rows() == n && read.columns() == 1,
                "--noise-file %s is %s x %s, but must be %s x 1",
                path,
                read.rows(),
                read.columns(),
                n);
        double[] variances = read.column(0);
        Check.nonNegative(
                "every variance in " + path, Arrays.stream(variances).min().orElseThrow());
        return variances;
    }

    /**
     * K and its noise.
     *
     * @param variances a column with the noise of each row
     */
    public record Problem(Covariance covariance, Matrix variances) {
        public double[] noise() {
            return variances.column(0);
        }
    }
}
