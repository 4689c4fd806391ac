package org.covsketch.cli.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BatchesTest extends Fixtures {
    private static final String TRAINING = "day,kind,y\n13/01/2001,a,1\n14/01/2001,=b,\n15/01/2001,=b,-3\n";

    /** Models that were saved with this text must load for ever. */
    static final String VERSION_1 = """
            {"version":1,"columns":["x","day","kind","y"],"target":"y","noise":null,"inputs":[\
            {"name":"x","kind":"number","categories":[],"fill":[2.0]},\
            {"name":"day","kind":"date","categories":[],"fill":[2001.5],"dateOrder":"dmy"},\
            {"name":"kind","kind":"category","categories":["a","b"],"fill":[0.25,0.75]}]}""";

    private final Schema schema = Schema.fromJson(VERSION_1);

    @Test
    void schemaSurvivesJson() {
        assertThat(schema.toJson()).isEqualTo(VERSION_1);
        Schema learned = train(TRAINING).schema();
        assertThat(Schema.fromJson(learned.toJson())).isEqualTo(learned);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Schema.fromJson(VERSION_1.replace("\"version\":1", "\"version\":2")))
                .withMessageContaining("newer");
    }

    @Test
    void matchesColumnsByNameInAnotherDialect() {
        try (Batches batches = reader().batches(file("KIND ;note;Day;x\nB;n;02/01/2001;1,5\nc;n;;\n;n;;3\n"), schema)) {
            Batch batch = batches.next();
            assertThat(batch.inputs().toRows()).isDeepEqualTo(new double[][] {
                {1.5, 2001 + 1.0 / 365, 0, 1}, {2, 2001.5, 0, 0}, {3, 2001.5, 0.25, 0.75}
            });
            assertThat(batches.hasTarget()).isFalse();
            assertThat(batches.next()).isNull();
        }
        assertThat(warnings).anyMatch(warning -> warning.contains("unseen category in 1 row, first 'c' on line 3"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> reader().batches(file("x,day\n1,2001-01-01\n"), schema))
                .withMessageContaining("no column 'kind'");
    }

    @Test
    void streamsATableWithNoHeader() {
        List<Integer> sizes = new ArrayList<>();
        try (Batches batches = reader().batches(file("1,2001-01-01,a,5\n".repeat(10_000)), schema)) {
            for (Batch batch = batches.next(); batch != null; batch = batches.next()) {
                sizes.add(batch.rows());
                assertThat(batch.target()).containsOnly(5);
            }
        }
        assertThat(sizes).containsExactly(8192, 1808);
    }

    @Test
    void writesHeldOutRowsWithFormulasAsText() {
        Path output = folder.resolve("predictions.csv");
        try (Batches batches = train(TRAINING).select(new int[] {1}).batches();
                var writer = new PredictionWriter(output, batches.header(), List.of("mean"))) {
            writer.write(List.of(batches.next()), List.of(PredictionWriter.numbers(new double[] {0.1 + 0.2})));
            writer.commit();
        }
        assertThat(output).hasContent("""
                day,kind,y,mean
                15/01/2001,'=b,-3,0.30000000000000004
                """);
    }
}
