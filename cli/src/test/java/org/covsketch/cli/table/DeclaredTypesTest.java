package org.covsketch.cli.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a file declares reaches the table. */
class DeclaredTypesTest extends Fixtures {
    private static final Path CASES = Path.of("src/test/resources/cases");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            index-accent.parquet        | année;x                                | y     | 24
            index-range.parquet         | year;x                                 | y     | 24
            index-unnamed-dates.parquet | index;x                                | y     | 24
            string-codes.parquet        | x;code=01;code=02;code=1;code=1E3      | y     | 24
            clock.svm                   | x1;x2                                  | label | 24
            commas.gslib                | East;North                             | Grade | 24
            missing.gslib               | East;North                             | Grade | 23
            shared-formula-atan2.xlsx   | x                                      | y     | 24
            iso-dates.xlsx              | x;when                                 | y     | 24
            no-styles.xlsx              | x                                      | y     | 24
            strict.xlsx                 | x                                      | y     | 24
            far-corner.xlsx             | column1                                | column2 | 9999
            """)
    void theColumnsAreTheFilesOwn(String name, String inputs, String target, int rows) {
        Table table = train(CASES.resolve(name));
        assertThat(table.schema().inputNames()).containsExactly(inputs.split(";", -1));
        assertThat(table.schema().targets()).containsExactly(target);
        assertThat(table.rows()).isEqualTo(rows);
    }

    @Test
    void valuesAreTheDeclaredOnes() {
        assertThat(first("index-range.parquet")).startsWith(2000, 2001);
        assertThat(first("date-yy-MM-dd.arff")).startsWith(2021, 2021 + 5 / 365.0);
        assertThat(first("merged.xlsx")).startsWith(10, 10, 10, 10, 20, 20);
        assertThat(first("time-past-midnight.xlsx"))
                .containsExactly(IntStream.range(12, 36).asDoubleStream().toArray(), within(1e-9));
        assertThat(train(CASES.resolve("iso-dates.xlsx")).inputs().get(0, 1)).isEqualTo(2020 + 0.25 / 366);
    }

    @Test
    void declaredLabelsStayLabelsInLaterTablesToo() {
        Roles detect = Roles.DEFAULT.withTargetKind(Roles.TargetKind.DETECT);
        assertThat(reader().training(CASES.resolve("comment-label.arff"), detect)
                        .schema()
                        .classes())
                .containsExactly("a", "b");
        Schema schema =
                reader().training(CASES.resolve("label-NA.arff"), detect).schema();
        assertThat(schema.classes()).containsExactly("AS", "EU", "NA");
        try (Batches later = reader().batches(file("x,y\n1,NA\n2,\n3,EU\n"), schema)) {
            assertThat(later.next().target()).containsExactly(2, Double.NaN, 1);
        }
    }

    @Test
    void whatCannotBeReadRightIsRefusedByItsCause() {
        assertThatThrownBy(() -> first("weights.arff")).hasMessageContaining("has a weight");
        assertThatThrownBy(() -> first("unpacks-large.parquet")).hasMessageContaining("more than the limit");
        Path one = CASES.resolve("one.svm"), zero = CASES.resolve("zero.svm");
        assertThatThrownBy(() -> reader().batches(zero, train(one).schema())).hasMessageContaining("first index is 0");
        assertThatThrownBy(() -> reader().batches(one, train(zero).schema())).hasMessageContaining("first index is 1");
    }

    @Test
    void theFlagSettlesADoubtfulFormat() {
        String text = "1 10:30\n2 9:15\n";
        assertThat(train(text, "--format", "libsvm").schema().inputNames()).containsExactly("x9", "x10");
        assertThat(reader("--format", "csv")
                        .points(CASES.resolve("clock.svm"), Roles.DEFAULT)
                        .schema()
                        .inputs()
                        .getLast()
                        .kind())
                .isEqualTo(Schema.Kind.TIME);
        assertThatThrownBy(() -> train(text, "--format", "xlsx")).hasMessageContaining("damaged");
        assertThatThrownBy(() -> train(text, "--format", "json")).hasMessageContaining("--format must be");
    }

    private double[] first(String name) {
        return train(CASES.resolve(name)).inputs().column(0);
    }
}
