package org.covsketch.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.covsketch.cli.output.OutputFile;
import org.covsketch.testing.PublicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableReaderTest extends Fixtures {
    @ParameterizedTest
    @ValueSource(
            strings = {
                CLEAN,
                "size;kind;y;;\r\n1.234,5;thé;1;;\r\n-2;red;2,5;;\r\n3;thé;4;;\r\n;;;;\r\n",
                "size\tkind\ty\r1 234,5\tthé\t1\r-2\tred\t2,5\r3\tthé\t4",
                "  size kind\t y\n1234.5  thé 1\n    -2  red 2.5 \n\n3 \"thé\" 4\n",
                "size , kind , y\n\"1,234.5\", \"thé\", 1\n(2), red, 2.5\n3e0, the\u0301, 4\n",
                "Sizes, 2024\nRows,3\n\nsize,kind,y\n$1234.50,thé,100%\n−2,red,2.5\n,,\n3,thé,4\n",
                "sep=|\nsize|kind|y\n1234.5|thé|1\n2-|red|2.5\n3|thé|4\n",
                ",size,kind,y\n0,1234.5,thé,1\n1,-2,red,2.5\n2,3,thé,4\n",
                "\"size\" \"kind\" \"y\"\n\"1\" 1234.5 thé 1\n\"2\" -2 red 2.5\n\"3\" 3 thé 4\n",
                "# made today\n# size,kind,y\n1234.5,thé,1\n# a gap\n-2,red,2.5\n3,thé,4\n"
            })
    void readsEverySpellingAlike(String text) {
        assertClean(train(text));
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "UTF-32LE,true", "windows-1252,false"
    })
    void findsTheEncoding(String charset, boolean marked) {
        assertClean(train(file(((marked ? "\uFEFF" : "") + CLEAN).getBytes(Charset.forName(charset)))));
        assertThat(warnings).hasSize(charset.startsWith("windows") ? 1 : 0);
    }

    @Test
    void readsGzipFromStandardInput() throws IOException {
        Path zipped = folder.resolve("table.gz");
        OutputFile.write(zipped, out -> out.write(CLEAN.getBytes(UTF_8)));
        InputStream original = System.in;
        try (InputStream in = Files.newInputStream(zipped)) {
            System.setIn(in);
            assertClean(train(Path.of("-")));
        } finally {
            System.setIn(original);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            x,y~1,2~oops,3~4,5             | line 3, column 'x': 'oops' is not a number
            x,y~-,2~-,3~-,4~4,5            | line 2, column 'x': '-' is not a number; correct it, or pass --missing
            x,y~1,2~1e999,3                | '1e999' is not finite
            x,y~1,2~3,4,5~6,7~8,9          | line 3: 3 cells in a table of 2 columns
            x,y~01/02/2024,1~03/04/2024,2  | --date-order dmy
            x;y~1.234;1~2.345;2            | --decimal point
            x,x,y~1,2,3                    | both called 'x'
            x,y~1,a~2,b                    | --target
            x,y                            | no rows
            ~                              | empty
            x,y~1,2~3,"4~5,6~              | line 3
            """)
    void namesWhatIsWrong(String text, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> train(text.replace('~', '\n')))
                .withMessageContaining(message);
    }

    @Test
    void refusesWhatIsPastALimit() {
        String labels =
                IntStream.range(0, 3000).mapToObj(i -> "k" + i / 2 + ",1\n").collect(Collectors.joining());
        for (String text :
                List.of("k,y\n" + labels, "1,".repeat(Limits.COLUMNS + 1), "x".repeat(3 * Limits.LINE_LENGTH))) {
            assertThatIllegalArgumentException().isThrownBy(() -> train(text)).withMessageContaining("limit of");
        }
    }

    @Test
    void flagsSettleDoubts() {
        assertThat(train("x;y\n1.234;1\n", "--decimal", "comma").inputs().get(0, 0))
                .isEqualTo(1234);
        assertThat(train("x,y\n01/02/2001,1\n", "--date-order", "mdy").inputs().get(0, 0))
                .isEqualTo(2001 + 1.0 / 365);
        assertThat(train("x,y\n7,1\n8.0,2\n", "--categorical", "X").schema().inputNames())
                .containsExactly("x=7", "x=8");
        assertThat(train("1,2\n3,4\n", "--header").target()).containsExactly(4);
        assertThat(train("1,2\n3,4\n").target()).containsExactly(2, 4);
        assertThat(train("\"a\r\nb,c\r\n3,4\r\n", "--skip", "2", "--no-header").target())
                .containsExactly(4);
    }

    @Test
    void readsOnUntilACellSettlesADoubt() {
        Table table = train("day;x;y\n" + "01/02/2001;1.234;1\n".repeat(2000) + "13/02/2001;0,5;1\n");
        assertThat(table.inputs().row(0)).containsExactly(2001 + 31.0 / 365, 1234);
    }

    @Test
    void dropsFillsAndLeavesOutWithCounts() {
        Table table = train("id,x,void,y\na,1,,1\nb,-200,,2\nc,\"-200,0\",,3\nd,9,,NA\ne,3,,4\n", "--missing", "-200");
        assertThat(table.inputs().toRows()).isDeepEqualTo(new double[][] {{1}, {2}, {2}, {3}});
        assertThat(String.join("\n", warnings))
                .contains("dropped 1 row", "'id' is left out", "'void' is left out", "filled 2 missing");
    }

    @Test
    void choosesColumnsByName() {
        Table table = reader().training(
                        file("a,Y,v,b\n1,2,3,4\n"),
                        Roles.ofTarget(" y").withInputs(List.of("B", "a")).withNoise("v"));
        assertThat(table.inputs().row(0)).containsExactly(4, 1);
        assertThat(table.target()).containsExactly(2);
        assertThat(table.noise()).containsExactly(3);
        assertThat(reader().points(file("1 2\n3 4\n"), Roles.DEFAULT).inputs().row(1))
                .containsExactly(3, 4);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2001-07-02 12:00", "2001-07-02T14:00:00+02:00", "2001/7/2 12:00:00.000Z", "02.07.2001 12.00.00",
                "2 Jul 2001 12:00 PM", "Monday, July 2nd, 2001 12:00", "02-Jul-01 12:00", "2001-07-01T23:00-1300"
            })
    void datesBecomeYears(String text) {
        assertThat(Dates.years(text, TableFormat.DateOrder.DMY)).isEqualTo(2001.5);
    }

    @Test
    void readsMonthsQuartersAndTimes() {
        Table table = train("a,b,c,d,y\n2001-04,Apr 2001,2001-Q2,6:30 pm,1\n");
        double april = 2001 + 90.0 / 365;
        assertThat(table.inputs().row(0)).containsExactly(april, april, april, 18.5);
    }

    @Test
    void readsPublishedDataAsItIs() {
        train(PublicData.file("AirQualityUCI.csv"));
        assertThat(warnings).anyMatch(warning -> warning.contains("--missing -200"));
        Table air = train(PublicData.file("AirQualityUCI.csv"), "--missing", "-200");
        assertThat(air.rows()).isEqualTo(8991);
        assertThat(air.inputs().row(0)).startsWith(2004 + 69.0 / 366, 18, 2.6, 1360);
        Table beijing = reader().training(PublicData.file("beijing_pm25.csv.gz"), Roles.ofTarget("pm2.5"));
        assertThat(beijing.rows()).isEqualTo(43_824 - 2067);
        assertThat(beijing.schema().inputNames()).hasSize(15).contains("No", "cbwd=NW");
        assertThat(train(PublicData.file("mauna_loa_co2_weekly.csv")).rows()).isEqualTo(2225);
        assertThat(train(PublicData.file("abalone.csv")).schema().inputNames()).startsWith("sex=F", "sex=I", "sex=M");
    }
}
