package org.covsketch.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DamagedTableProperties {
    private static final List<String> TABLES = List.of(
            "x,day,kind,y\n1.5,2001-01-13T10:00+01:00,a,1\n-2e3,2001-02-01,\"b\",\n3,2001-03-01,a,4\n",
            "Title\n\n;x;day;t;kind;y\n0;1.234,5;13/01/01;10.00.00;a;1\n1;(2);1 Feb 2001;9:30;a;5%\n",
            "sep=;\n1;2\n",
            "# x y\n1 2\n3 4\n");

    private static final List<String> OTHER_FORMATS =
            List.of("typed.parquet", "book.xlsx", "weka.arff", "gslib.dat", "libsvm.txt");

    @Property(tries = 1500, seed = "1")
    void aDamagedTableGivesNumbersOrAClearError(@ForAll long seed) throws IOException {
        var reader = new TableReader(TableFormat.DETECT, _ -> {});
        Damage.survives(TABLES.get(Math.floorMod(seed, TABLES.size())).getBytes(UTF_8), ".csv", seed, file -> {
            Table table = reader.training(file, Roles.DEFAULT);
            assertThat(Arrays.stream(table.inputs().data()).allMatch(Double::isFinite))
                    .isTrue();
            try (Batches again = table.batches()) {
                assertThat(again.next().inputs().toRows())
                        .isDeepEqualTo(table.inputs().toRows());
            }
        });
    }

    @Property(tries = 250, seed = "3")
    void aDamagedFileOfAnotherFormatGivesNumbersOrAClearError(@ForAll long seed) throws IOException {
        String name = OTHER_FORMATS.get(Math.floorMod(seed, OTHER_FORMATS.size()));
        try (InputStream in = getClass().getResourceAsStream(name)) {
            Damage.survives(in.readAllBytes(), ".data", seed, file -> {
                Table table = new TableReader(TableFormat.DETECT, _ -> {}).training(file, Roles.DEFAULT);
                assertThat(Arrays.stream(table.inputs().data()).allMatch(Double::isFinite))
                        .isTrue();
            });
        }
    }

    @Property(tries = 500, seed = "2")
    void aDamagedSchemaLoadsOrGivesAClearError(@ForAll long seed) {
        try {
            Schema schema = Schema.fromJson(new String(Damage.of(BatchesTest.VERSION_1.getBytes(UTF_8), seed), UTF_8));
            assertThat(schema.inputNames()).hasSize(schema.width());
        } catch (IllegalArgumentException e) {
            assertThat(e.getMessage()).contains("cannot be read").hasLineCount(1);
        }
    }
}
