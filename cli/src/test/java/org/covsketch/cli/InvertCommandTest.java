package org.covsketch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InvertCommandTest {
    private static final int N = 300;
    private static final double NOISE = 0.01;
    private static final String INVERT = "invert --points {} --kernel se(length=0.2) --noise 0.01 --json ";

    @TempDir
    Path folder;

    private final Matrix k = Matrix.zeros(N, N);
    private Path points;
    private Path output;

    @BeforeEach
    void writePoints() {
        Matrix x = Samples.uniform(N, 2, 1);
        Kernel.se(0.2).fill(x, x, k);
        points = Samples.write(folder.resolve("points.csv"), x);
        output = folder.resolve("out.npy");
    }

    @Test
    void solutionsAreRefinedUnlessThatIsOff() {
        Matrix b = Samples.uniform(N, 3, 2);
        Path rhs = Samples.write(folder.resolve("b.mtx"), b);
        String line = INVERT + "--rank 30 --residual none --rhs {} --output {} ";
        CommandRun refined = CommandRun.of(line, points, rhs, output).expect(0);
        assertThat(refined.json()).containsEntry("accuracy.converged", true).containsEntry("rank", 30);
        assertThat(worstResidual(b, NOISE))
                .isLessThan(1e-6)
                .isCloseTo(refined.number("accuracy.relativeResidual"), withinPercentage(1));

        CommandRun rough =
                CommandRun.of(line + "--refine off", points, rhs, output).expect(0);
        assertThat(rough.json()).containsEntry("accuracy.converged", null).containsEntry("accuracy.iterations", 0);
        assertThat(worstResidual(b, NOISE)).isCloseTo(rough.number("accuracy.relativeResidual"), withinPercentage(1));

        CommandRun stopped =
                CommandRun.of(line + "--max-iterations 2", points, rhs, output).expect(3);
        assertThat(stopped.json()).containsEntry("accuracy.converged", false);
    }

    @Test
    void aHeaderOfColumnNumbersIsNoRightHandSide() throws IOException {
        Matrix b = Samples.uniform(N, 2, 2);
        Path rhs = Samples.write(folder.resolve("b.csv"), b);
        Files.writeString(rhs, "0,1\n" + Files.readString(rhs));
        CommandRun.of(INVERT + "--rhs {} --output {}", points, rhs, output).expect(0);
        assertThat(worstResidual(b, NOISE)).isLessThan(1e-6);
    }

    @Test
    void theProductAndItsMemoryCanBeChosen() {
        Matrix b = Samples.uniform(N, 3, 2);
        Path rhs = Samples.write(folder.resolve("b.mtx"), b);
        String line = INVERT + "--rank 10 --refine 1e-10 --rhs {} --output {} --product ";
        for (String product : List.of("tiles", "held", "held --held-memory 0", "held --held-memory 1.5GB")) {
            CommandRun run = CommandRun.of(line + product, points, rhs, output).expect(0);
            assertThat(run.json())
                    .containsEntry("product", product.split(" ", -1)[0])
                    .containsEntry("conditionOfApproximation", false)
                    .containsEntry("accuracy.relativeResidualEstimated", false);
            assertThat(worstResidual(b, NOISE))
                    .isLessThan(1e-10)
                    .isCloseTo(run.number("accuracy.relativeResidual"), withinPercentage(5));
        }
        assertThat(CommandRun.of(line + "held --held-memory lots", points, rhs, output)
                        .expect(2)
                        .err())
                .contains("--held-memory must be a size");
    }

    @Test
    void withoutRightHandSidesTheOutputIsTheInverse() {
        Path matrix = Samples.write(folder.resolve("k.npy"), k);
        Path more =
                Samples.write(folder.resolve("noise.csv"), Matrix.zeros(N, 1).fill(0.5));
        CommandRun run = CommandRun.of(
                        "invert --matrix {} --noise 0.25 --noise-file {} --output {} --json", matrix, more, output)
                .expect(0);
        assertThat(run.json())
                .containsEntry("rows", N)
                .containsEntry("method", "exact")
                .containsEntry("accuracy.converged", true)
                .containsEntry("accuracy.relativeResidual", null);
        assertThat(run.number("condition")).isGreaterThan(1);
        assertThat(worstResidual(Matrix.identity(N), 0.75)).isLessThan(1e-11);
    }

    @Test
    void theFactorMeetsARelativeTolerance() {
        CommandRun run = CommandRun.of(INVERT + "--method projection --tolerance 1% --factor {}", points, output)
                .expect(0);
        Matrix u = Samples.read(output);
        double error = 0, norm = 0;
        for (int i = 0; i < N; i++) {
            for (int j = 0; j < N; j++) {
                error += Math.pow(k.get(i, j) - dot(u.row(i), u.row(j)), 2);
                norm += k.get(i, j) * k.get(i, j);
            }
        }
        assertThat(run.json()).containsEntry("rank", u.columns()).containsEntry("frobeniusErrorEstimated", false);
        assertThat(run.number("frobeniusError")).isCloseTo(Math.sqrt(error), withinPercentage(0.01));
        assertThat(Math.sqrt(error / norm)).isBetween(0.003, 0.01);
        assertThat(CommandRun.of(INVERT + "--tolerance 1e-6 --max-rank 5", points)
                        .expect(3)
                        .json())
                .containsEntry("rank", 5);
    }

    @Test
    void wideBoundsOnTheLogDeterminantBringAnEstimate() {
        double truth = CommandRun.of(INVERT, points).expect(0).number("logDet");
        CommandRun run = CommandRun.of(INVERT + "--rank 20", points).expect(0);
        assertThat(truth).isBetween(run.number("logDetBounds.lower"), run.number("logDetBounds.upper"));
        assertThat(run.number("logDetEstimate.value"))
                .isCloseTo(truth, within(5 * run.number("logDetEstimate.standardError")));
        assertThat(CommandRun.of(INVERT + "--rank 20 --no-estimate-log-det", points)
                        .json())
                .containsEntry("logDetEstimate", null);
    }

    @Test
    void badInputIsOneLine() throws IOException {
        CommandRun.of("invert --noise 1").assertRefused("--points");
        CommandRun.of("invert --points {} --noise 1", points).assertRefused("--kernel");
        CommandRun.of("invert --points {} --kernel se()", points).assertRefused("--noise");
        CommandRun.of("invert --points {} --kernel se() --noise 0 --rank 5", points)
                .assertRefused("zero noise");
        CommandRun.of("invert --matrix {} --noise 1", points).assertRefused("square");
        CommandRun.of(INVERT + "--method eigengp", points).assertRefused("eigengp");
        CommandRun.of(INVERT + "--rhs {}", points, Files.writeString(folder.resolve("b.csv"), "1\n2\n"))
                .assertRefused("2 rows");
    }

    @Test
    void anInverseLargerThanTheDiskIsRefused() {
        InverseFiles.requireRoom(output, 10_000, 1L << 30);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> InverseFiles.requireRoom(output, 100_000, 1L << 30))
                .withMessageContainingAll("74.5 GB", "1 GB free", "--rhs");
    }

    /** Returns the largest ‖b − (K + noise·I)x‖/‖b‖ among the columns x of the output. */
    private double worstResidual(Matrix b, double noise) {
        Matrix solutions = Samples.read(output);
        double[][] rows = k.toRows();
        double worst = 0;
        for (int j = 0; j < b.columns(); j++) {
            double[] x = solutions.column(j), side = b.column(j), r = new double[N];
            Arrays.setAll(r, i -> side[i] - dot(rows[i], x) - noise * x[i]);
            worst = Math.max(worst, Math.sqrt(dot(r, r) / dot(side, side)));
        }
        return worst;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
