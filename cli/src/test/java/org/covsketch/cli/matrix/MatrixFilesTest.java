package org.covsketch.cli.matrix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Random;
import org.covsketch.cli.table.Source;
import org.covsketch.cli.table.TableFormat;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MatrixFilesTest {
    static final MatrixReader READER = new MatrixReader(TableFormat.DETECT, _ -> {});

    @TempDir
    Path folder;

    static byte[] npy(int version, String type, boolean fortran, String shape, byte[] data) {
        String header = "{'descr': '%s', 'fortran_order': %s, 'shape': %s, }\n"
                .formatted(type, fortran ? "True" : "False", shape);
        String length = (char) header.length() + (version == 1 ? "\0" : "\0\0\0");
        return ("\223NUMPY" + (char) version + "\0" + length + header + new String(data, ISO_8859_1))
                .getBytes(ISO_8859_1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"m.npy", "m.csv", "m.mtx", "m.NPY.gz", "m.mtx.gz"})
    void readsBackWhatWasWrittenInBlocks(String name) {
        Matrix matrix = Matrix.wrap(new Random(1).doubles(9000, -1, 1).toArray(), 3000, 3);
        try (var writer = new MatrixWriter(folder.resolve(name), 3000, 3, false)) {
            writer.append(matrix.rowRange(0, 7));
            writer.append(matrix.rowRange(7, 2993));
            writer.commit();
        }
        assertThat(READER.read(folder.resolve(name)).matrix().data()).isEqualTo(matrix.data());
    }

    @Test
    void aVectorStaysAVector() {
        MatrixWriter.write(folder.resolve("b.npy"), Matrix.wrap(new double[] {1, 2}), true);
        MatrixReader.Contents contents = READER.read(folder.resolve("b.npy"));
        assertThat(contents.vector()).isTrue();
        assertThat(contents.matrix().column(0)).containsExactly(1, 2);
    }

    @ParameterizedTest
    @CsvSource({
        "1,<f8,false",
        "2,>f8,true",
        "3,<f4,true",
        "1,>f4,false",
        "1,<i8,false",
        "1,>i4,true",
        "1,>i2,false",
        "1,|i1,true"
    })
    void readsEveryNumpyLayout(int version, String type, boolean fortran) throws IOException {
        var data = ByteBuffer.allocate(6 * (type.charAt(2) - '0'))
                .order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        for (int value : fortran ? new int[] {1, 4, -2, 5, 3, 6} : new int[] {1, -2, 3, 4, 5, 6}) {
            switch (type.substring(1)) {
                case "f8" -> data.putDouble(value);
                case "f4" -> data.putFloat((float) value);
                case "i8" -> data.putLong(value);
                case "i4" -> data.putInt(value);
                case "i2" -> data.putShort((short) value);
                default -> data.put((byte) value);
            }
        }
        Path file = Files.write(folder.resolve("m.npy"), npy(version, type, fortran, "(2, 3)", data.array()));
        assertThat(READER.read(file).matrix().toRows()).isDeepEqualTo(new double[][] {{1, -2, 3}, {4, 5, 6}});
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            k.mtx | %%MatrixMarket matrix array real symmetric~% note~2 2~2~1~3
            k.mtx | %%MatrixMarket matrix coordinate integer symmetric~2 2 3~1 1 2~2 1 1~2 2 3~
            k.mtx | %%MatrixMarket matrix coordinate real general~2 2 4~1 1 2~2 1 1~1 2 1~2 2 3~
            k.mtx | %%MatrixMarket matrix array unsigned-integer symmetric~2 2~2~1~3
            k.mtx | %%MatrixMarket matrix coordinate real hermitian~2 2 3~1 1 2~2 1 1~2 2 3~
            k.mtx | %%MatrixMarket matrix array real symmetric~2 2~2D0~1000d-3~0.3D+01
            k.csv | 2D+0,1000d-3~1.0D+00,0.3D+01
            k.csv | 0,1~2,1~1,3
            k.csv | 2,1~1,3
            k.csv | ,0,1~0,2,1~1,1,3
            k.csv | ,a,b~a,2,1~b,1,3
            """)
    void readsACovarianceFromText(String name, String text) throws IOException {
        assertThat(dense(covariance(name, text)).toRows()).isDeepEqualTo(new double[][] {{2, 1}, {1, 3}});
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            k.csv | 1,0.5~0.4,1 | not symmetric: row 2, column 1 is 0.4, but row 1, column 2 is 0.5
            k.csv | 1,2,3~4,5,6 | not square
            k.csv | 0,2~2,1~1,3 | not square
            k.mtx | %%MatrixMarket matrix array pattern general~1 1~1                | coordinate
            k.mtx | %%MatrixMarket matrix array complex general~1 1~1 0              | complex
            k.mtx | %%MatrixMarket matrix array real general~1 1~1D                  | not a finite number
            k.mtx | %%MatrixMarket matrix array real general~1 1~1-2                 | not a finite number
            k.csv | 1,0~0,NaN   | line 2
            k.npy | 1,0~0,1     | not a NumPy
            k.mtx | %%MatrixMarket matrix array real general~90000 90000~1           | too short
            k.mtx | %%MatrixMarket matrix coordinate real general~900000 900000 0    | of memory
            k.mtx | %%MatrixMarket matrix coordinate real general~2 2 1~3 1 1        | line 3
            """)
    void refusesWithThePlace(String name, String text, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> covariance(name, text))
                .withMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            b.mtx | %%MatrixMarket matrix coordinate pattern symmetric~2 2 2~1 1~2 1 | 2 | [[1.0, 1.0], [1.0, 0.0]]
            b.mtx | %%MatrixMarket matrix array real skew-symmetric~2 2~5            | 2 | [[0.0, -5.0], [5.0, 0.0]]
            b.mtx | %%MatrixMarket matrix array real general~2 1~0.1-100~-.2+101     | 2 | [[1.0E-101], [-2.0E100]]
            b.csv | 0,1~0.5,1.5~2.5,3.5 | 2 | [[0.5, 1.5], [2.5, 3.5]]
            b.csv | 0,1~0.5,1.5~2.5,3.5 | 3 | [[0.0, 1.0], [0.5, 1.5], [2.5, 3.5]]
            b.csv | 0~0.5~2.5           | 2 | [[0.5], [2.5]]
            b.csv | 0,1,2~4,5,6         | 3 | [[4.0, 5.0, 6.0]]
            b.csv | b~0~0.5~2.5         | 2 | [[0.0], [0.5], [2.5]]
            """)
    void readsVectorsAsOtherProgramsWriteThem(String name, String text, int length, String rows) throws IOException {
        Path file = Files.writeString(folder.resolve(name), text.replace('~', '\n'));
        assertThat(Arrays.deepToString(READER.readVectors(file, length).matrix().toRows()))
                .isEqualTo(rows);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            k.csv | 1.0000D+12,1.2000D+10~1.2000D+10,1.0000D+12
            k.mtx | %%MatrixMarket matrix array real symmetric~2 2~1.0000D+12~1.2000-110~1.0000D+12
            """)
    void aFortranExponentAddsNoPrecision(String name, String text) throws IOException {
        assertThat(covariance(name, text).precision()).isCloseTo(5e-5, within(1e-18));
    }

    @Test
    void acceptsAsymmetryAtTheLevelOfThePrintedDigits() throws IOException {
        Covariance covariance = covariance("k.csv", "1.0000,0.0012~0.0013,1.0000");
        assertThat(covariance.precision()).isCloseTo(5e-5, within(1e-18));
        assertThat(dense(covariance).get(0, 1)).isCloseTo(0.00125, within(1e-18));
    }

    @Test
    void symmetrisesSinglePrecisionAcrossTiles() throws IOException {
        int n = 300;
        var data = ByteBuffer.allocate(4 * n * n);
        for (int k = 0; k < n * n; k++) {
            float entry = 1f / (1 + Math.abs(k / n - k % n));
            data.putFloat(k / n < k % n ? Math.nextUp(entry) : entry);
        }
        Path file = Files.write(folder.resolve("k.npy"), npy(1, ">f4", false, "(300, 300)", data.array()));
        Covariance covariance = READER.covariance(file, Workers.common());
        assertThat(covariance.precision()).isEqualTo(0x1p-24);
        assertThat(dense(covariance).data())
                .isEqualTo(dense(covariance).transpose().data());
        assertThat(dense(covariance).get(255, 0)).isEqualTo((1 + 0x1p-24) / 256);

        data.putFloat(4 * (200 * n + 5), Float.NaN);
        Path broken = Files.write(folder.resolve("nan.npy"), npy(1, ">f4", false, "(300, 300)", data.array()));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> READER.covariance(broken, Workers.SERIAL))
                .withMessageContaining("row 201, column 6 is NaN");
    }

    @Test
    void mapsMoreEntriesThanAnArrayHolds() throws IOException {
        int n = 50_000;
        byte[] header = npy(1, "|u1", true, "(50000, 50000)", new byte[0]);
        Path file = folder.resolve("sparse.npy");
        try (FileChannel channel = FileChannel.open(
                file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE, StandardOpenOption.SPARSE)) {
            channel.write(ByteBuffer.wrap(header));
            channel.write(ByteBuffer.wrap(new byte[] {(byte) 200}), header.length + (long) n * n - 1);
        }
        Matrix corner = Matrix.zeros(2, 2);
        Npy.map(Source.of(file, null, _ -> {})).copy(n - 2, n - 2, corner);
        assertThat(corner.data()).containsExactly(0, 0, 0, 200);
    }

    private Covariance covariance(String name, String text) throws IOException {
        return READER.covariance(Files.writeString(folder.resolve(name), text.replace('~', '\n')), Workers.SERIAL);
    }

    private static Matrix dense(Covariance covariance) {
        Matrix dense = Matrix.zeros(covariance.size(), covariance.size());
        covariance.fill(0, 0, dense);
        return dense;
    }
}
