package org.covsketch.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.covsketch.cli.matrix.MatrixWriter;
import org.covsketch.matrix.Matrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormatsTest extends Fixtures {
    @ParameterizedTest
    @ValueSource(strings = {"snappy", "zstd", "gzip", "lz4"})
    void readsParquet(String codec) {
        assertClean(train(resource(codec + ".parquet"), "--decimal", "comma"));
        assertThat(warnings).isEmpty();
    }

    @Test
    void readsParquetsTypes() {
        Table table = train(resource("typed.parquet"));
        assertThat(table.schema().inputNames())
                .containsExactly(
                        "day",
                        "a.b",
                        "big",
                        "price",
                        "stamp",
                        "local",
                        "clock",
                        "flag=false",
                        "flag=true",
                        "label=a,\"b\"",
                        "label=c d");
        assertThat(table.inputs().row(0)).containsExactly(2001, 0.1, 4e9, 1.234, 2001.5, 2001.5, 6.5, 0, 1, 1, 0);
        assertThat(table.target()).containsExactly(0.1 + 0.2, 1e-300);
        assertThat(table.lines()).containsExactly(1, 2);
        assertThat(train(resource("nested.parquet")).inputs().row(0)).containsExactly(2001.5, 5);
        assertThat(warnings).anyMatch(warning -> warning.contains("'list' is left out"));
    }

    @Test
    void readsASheetBetweenItsTitleAndItsTotals() {
        Table table = train(resource("book.xlsx"));
        assertClean(table);
        assertThat(table.lines()).containsExactly(5, 6, 7);
        assertThat(String.join("\n", warnings)).contains("--sheet", "line 4 as a row of units", "line 8", "totals");
        try (Batches again = table.batches()) {
            assertThat(again.next().target()).containsExactly(1, 2.5, 4);
        }
    }

    @Test
    void readsTheSheetThatIsAskedFor() {
        Path book = resource("book.xlsx");
        assertThat(train(book, "--sheet", "dates").inputs().toRows())
                .isDeepEqualTo(new double[][] {{2001, 2001.5, 6.5, 0.05}, {2002, 2001.5, 0, 0.05}});
        assertThatThrownBy(() -> train(book, "--sheet", "4")).hasMessageContaining("line 4, column 'x': 'oops'");
        assertThatThrownBy(() -> train(book, "--sheet", "5")).hasMessageContaining("no column is left");
        assertThat(warnings).anyMatch(warning -> warning.contains("no stored result, first in cell B1"));
        assertThatThrownBy(() -> train(book, "--sheet", "6"))
                .hasMessageContaining("its sheets are 'Cover', 'Sizes', 'Dates'");
    }

    @Test
    void refusesWhatItCannotOrShouldNotUnpack() throws IOException {
        assertThatThrownBy(() -> train(resource("brotli.parquet"))).hasMessageContaining("BROTLI; save it with");
        assertThatThrownBy(() -> train(resource("vast.parquet"))).hasMessageContaining("limit of 200 million cells");
        Path swollen = zip(new byte[20 << 20], "[Content_Types].xml");
        assertThatThrownBy(() -> train(swollen)).hasMessageContaining("limit of 200 times its size");
        assertThatThrownBy(() -> train(zip(new byte[1], "a.csv", "b.csv"))).hasMessageContaining("archive of 2 files");
        assertThatThrownBy(() -> train("2 1:3\n".repeat(31) + "3 oops\n")).hasMessageContaining("line 32");
    }

    @ParameterizedTest
    @ValueSource(strings = {"snappy.parquet", "book.xlsx"})
    void aFileThatIsCutShortIsCalledDamaged(String name) throws IOException {
        byte[] bytes = Files.readAllBytes(resource(name));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> train(file(Arrays.copyOf(bytes, bytes.length / 2))))
                .withMessageContaining("damaged");
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aPageThatOverrunsItsColumnIsAnError() throws IOException {
        byte[] bytes = Files.readAllBytes(resource("zstd.parquet"));
        int sizeOfAPage = 258;
        bytes[sizeOfAPage] = 116;
        assertThatThrownBy(() -> train(file(bytes))).hasMessageContaining("a page is longer than its column");
    }

    @Test
    void readsAnArchiveOfOneTable() throws IOException {
        assertClean(train(zip(CLEAN.getBytes(UTF_8), "data/table.csv")));
    }

    @Test
    void readsLinesThatAreEachOneQuotedCell() {
        assertClean(train("\"size,kind,y\"\r\n\"\"\"1,234.5\"\",thé,1\"\r\n\"-2,red,2.5\"\r\n\"3,thé,4\"\r\n"));
        assertThat(reader().points(file("\"1,5\"\n\"2,25\"\n"), Roles.DEFAULT)
                        .inputs()
                        .column(0))
                .containsExactly(1.5, 2.25);
    }

    @Test
    void readsArff() {
        assertThat(train(resource("weka.arff")).schema().columns()).containsExactly("x", "y", "z");
        Table table = train("""
                % A comment
                @RELATION demo
                @ATTRIBUTE 'the size' NUMERIC
                @attribute grade{2,1}
                @attribute note string
                @attribute y real
                @DATA
                1.5, 1, 'it\\'s, so', 3
                % Another
                {2 b, 3 4}
                ?\t1\tb\t5
                """);
        assertThat(table.schema().inputNames())
                .containsExactly("the size", "grade=1", "grade=2", "note=b", "note=it's, so");
        assertThat(table.inputs().toRows())
                .isDeepEqualTo(new double[][] {{1.5, 1, 0, 0, 1}, {0, 0, 1, 1, 0}, {0.75, 1, 0, 1, 0}});
        assertThat(table.lines()).containsExactly(8, 10, 11);
    }

    @Test
    void readsGslib() {
        Table table = train(resource("gslib.dat"));
        assertThat(table.schema().columns()).containsExactly("Xlocation", "Ylocation", "Grade");
        assertThat(table.rows()).isEqualTo(40);
        assertThat(table.inputs().row(0)).containsExactly(12, 5);
        assertThat(train("Grid\n2 10 10 1\nDepth (m)\nGrade    per cent\n1 2\n")
                        .schema()
                        .columns())
                .containsExactly("Depth (m)", "Grade");
    }

    @Test
    void readsLibsvmWithItsZeros() {
        assertThat(train(resource("libsvm.txt")).target()).hasSize(40).startsWith(1.261);
        Table table = train("+1 qid:3 1:0.5 7:2 # first\n-1 3:4\n0\n");
        assertThat(table.schema().columns()).containsExactly("x1", "x3", "x7", "label");
        assertThat(table.inputs().toRows()).isDeepEqualTo(new double[][] {{0.5, 0, 2}, {0, 4, 0}, {0, 0, 0}});
        try (Batches batches = reader().batches(file("1 3:1.5 9:1\n"), table.schema())) {
            assertThat(batches.next().inputs().row(0)).containsExactly(0, 1.5, 0);
        }
        assertThat(reader().points(file("1 10:30\n2 9:15\n"), Roles.DEFAULT)
                        .inputs()
                        .column(1))
                .containsExactly(10.5, 9.25);
    }

    @Test
    void aMatrixNamedTsvHasTabs() {
        Path path = folder.resolve("x.TSV");
        MatrixWriter.write(path, Matrix.ofRows(new double[][] {{1, 2}, {3, 4}}), false);
        assertThat(path).hasContent("1.0\t2.0\n3.0\t4.0\n");
    }

    private Path zip(byte[] contents, String... names) throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var zip = new ZipOutputStream(bytes)) {
            for (String name : names) {
                zip.putNextEntry(new ZipEntry(name));
                zip.write(contents);
            }
        }
        return file(bytes.toByteArray());
    }
}
