package org.covsketch.cli.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables laid out as public files often are. */
class PublishedLayoutsTest extends Fixtures {
    @Test
    void aCommentIsNeverSilentlyTheHeader() {
        Table table = train(resource("comment-taken-as-header.txt"));
        assertThat(table.schema().columns()).startsWith("column1").hasSize(8);
        assertThat(table.rows()).isEqualTo(48);
        assertThat(train(resource("comment-taken-as-header.txt"), "--no-header").rows())
                .isEqualTo(48);
        assertThat(train("# level of gas\n1 2 3\n# a gap\n4 5 6\n").schema().columns())
                .startsWith("column1");
        assertThat(train("# my data\n1 2 3\n1 5 6\n1 7 8\n").schema().columns()).startsWith("column1");
        assertThat(train("# x y\n1 2\n3 4\n").schema().columns()).containsExactly("x", "y");
        assertThat(warnings).last().asString().contains("comment on line 1 is taken for the header");
        assertThat(train("# made today\n# of y\n1 2\n3 4\n", "--header")
                        .schema()
                        .columns())
                .containsExactly("of", "y");
    }

    @Test
    void warnsOfAnUndeclaredMarker() {
        train(resource("sentinel.csv"));
        assertThat(warnings).singleElement().asString().contains("--missing -99.99");
        assertThat(Sentinel.check(new double[] {1, 2, 999.9, 3}, 4, 999.9)).isEqualTo("999.9");
        assertThat(Sentinel.check(new double[] {1, 2, 1e36, 3}, 4, 1e36)).isEqualTo("1.0E36");
        assertThat(Sentinel.check(new double[] {1, 2, 731.4, 3}, 4, 731.4)).isNull();
        assertThat(Sentinel.check(new double[] {1, 60, 99, 99, 99}, 5, 99)).isNull();
    }

    @Test
    void digitsAreDatesIfTheWholeColumnIs() {
        Table table = train(resource("yyyymmdd.csv"));
        assertThat(table.inputs().get(0, 0)).isEqualTo(1990 + 14.0 / 365);
        try (Batches batches = reader().batches(file("date\n20010101\n2002-01-01\n"), table.schema())) {
            assertThat(batches.next().inputs().column(0)).containsExactly(2001, 2002);
        }
        assertThat(train("month,time,stamp,y\n200101,200107021200,20010702T120000Z,1\n")
                        .inputs()
                        .row(0))
                .containsExactly(2001, 2001.5, 2001.5);
        assertThat(train("price,date,y\n200101,20010231,20010101\n").inputs().row(0))
                .containsExactly(200_101, 20_010_231);
    }

    @Test
    void leavesOutNamesAndCodesThatRarelyRepeat() {
        for (String name : List.of("free-text.csv", "mixed-id.csv")) {
            assertThat(train(resource(name)).schema().inputNames()).containsExactly("x", "y");
            assertThat(warnings).last().asString().contains("is left out");
        }
        assertThat(train(resource("free-text.csv"), "--categorical", "name")
                        .schema()
                        .width())
                .isGreaterThan(30);
        assertThatThrownBy(() -> train("x,y\n1.5,2\n<5,3\n2,4\n")).hasMessageContaining("--exclude");
    }

    @Test
    void splitsAtSpacesAndTabsTogether() {
        Table table = reader().training(resource("spaces-then-tab.data"), Roles.ofTarget("3"));
        assertThat(table.schema().columns()).containsExactly("column1", "column2", "column3", "column4");
        assertThat(table.inputs().row(0)).containsExactly(12, 5);
        assertThat(table.rows()).isEqualTo(40);
    }

    @Test
    void aMarkerInTheFirstRowMakesNoHeader() {
        assertThat(train(resource("question-no-header.csv")).rows()).isEqualTo(40);
        assertThatThrownBy(() -> train("-,1\n2,3\n-,4\n5,6\n7,8\n"))
                .hasMessageContaining("line 1, column 'column1': '-'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"n/a", "N/A", "#N/A", "?", "NULL", "None", "."})
    void knowsTheUsualMarkers(String marker) {
        assertThat(train("x,y\n" + marker + ",1\n2,2\n4,3\n").inputs().column(0))
                .containsExactly(3, 2, 4);
    }

    @Test
    void aMarkerMayBeACategory() {
        assertThat(train("k,y\nNone,1\nSome,2\nNone,3\n").schema().inputNames()).containsExactly("k=None", "k=Some");
        Schema older = Schema.fromJson(BatchesTest.VERSION_1.replace("\"a\"", "\"?\""));
        try (Batches batches = reader().batches(file("x,day,kind\n1,2001-01-01,?\n"), older)) {
            assertThat(batches.next().inputs().row(0)).endsWith(1, 0);
        }
    }

    @Test
    void readsLettersForThousandsAndMillions() {
        assertThat(train(resource("k-suffix.csv")).inputs().row(0)).containsExactly(12, 4990);
        assertThat(warnings).singleElement().asString().contains("'volume'", "thousands");
        assertThat(train("x,y\n950,1\n4.02k,2\n$1.5M,3\n-2B,4\n").inputs().column(0))
                .containsExactly(950, 4020, 1.5e6, -2e9);
        assertThat(train("seat,y\n1A,1\n1B,2\n1A,3\n1B,4\n").schema().inputNames())
                .containsExactly("seat=1A", "seat=1B");
        assertThatThrownBy(() -> train("x,y\n1,1\n2,2\n300 K,3\n4,4\n"))
                .hasMessageContaining("'300 K' is not a number");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            size,kind,y~mm,,kg~ROWS                        | line 2 as a row of units
            size,kind,y~[mm],-,%~5s,10s,8n~ROWS            | line 3 as a row of units
            size,kind,y~ROWSTotal,,7.5                     | line 5 and what follows it, as totals
            size,kind,y~ROWS,Total,7.5~Average,,2.5        | line 5 and what follows it, as totals
            size,kind,y~ROWS~Source: a survey, 2024~Ask us | line 6 and what follows it, as notes
            size,kind,y~ROWS,Total,7.5~,Made up,           | line 5 and what follows it, as totals
            """)
    void skipsRowsThatAreNotDataWithANote(String layout, String note) {
        assertClean(train(
                layout.replace("ROWS", CLEAN.substring(CLEAN.indexOf('\n') + 1)).replace('~', '\n')));
        assertThat(warnings).anyMatch(warning -> warning.contains(note));
    }

    @Test
    void skipsTheHeadersOfJoinedFiles() {
        assertThat(train(CLEAN + CLEAN).lines()).containsExactly(2, 3, 4, 6, 7, 8);
    }

    @Test
    void totalMayBeACategory() {
        Table table = train("k,y\na,1\nTotal,2\na,3\nTotal,4\n");
        assertThat(table.rows()).isEqualTo(4);
        try (Batches batches = reader().batches(file("k,y\na,1\nTotal,2\n"), table.schema())) {
            assertThat(batches.next().rows()).isEqualTo(2);
        }
        assertThatThrownBy(() -> train("x,y\n1,1\n2,2\n3,3\n4,4\n,10\n"))
                .hasMessageContaining("line 6: the last row holds totals");
    }
}
