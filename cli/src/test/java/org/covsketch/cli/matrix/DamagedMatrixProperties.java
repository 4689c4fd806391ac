package org.covsketch.cli.matrix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.covsketch.cli.table.Damage;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

class DamagedMatrixProperties {
    @Property(tries = 400, seed = "3")
    void aDamagedMatrixIsReadOrGivesAClearError(@ForAll long seed) throws IOException {
        survives(MatrixFilesTest.npy(1, "<f4", false, "(2, 2)", new byte[16]), ".npy", seed);
        survives("%%MatrixMarket matrix array real symmetric\n2 2\n2.5\n1\n3e1\n".getBytes(UTF_8), ".mtx", seed);
        survives(
                "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 2.5\n2 2 1\n".getBytes(UTF_8), ".mtx", seed);
        survives("a,b\n2.5,1\n1,3e1\n".getBytes(UTF_8), ".csv", seed);
    }

    private static void survives(byte[] original, String extension, long seed) throws IOException {
        Damage.survives(original, extension, seed, file -> {
            Matrix matrix = MatrixFilesTest.READER.read(file).matrix();
            assertThat(Arrays.stream(matrix.data()).allMatch(Double::isFinite)).isTrue();
            assertThat(MatrixFilesTest.READER.covariance(file, Workers.SERIAL).size())
                    .isEqualTo(matrix.rows());
        });
    }
}
