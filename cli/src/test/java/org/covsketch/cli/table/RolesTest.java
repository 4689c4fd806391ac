package org.covsketch.cli.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.covsketch.cli.table.Roles.TargetKind;
import org.covsketch.matrix.Matrix;
import org.junit.jupiter.api.Test;

class RolesTest extends Fixtures {
    private static final Roles TWO = new Roles(List.of("u", "v"), TargetKind.NUMBERS, List.of(), List.of(), null, null);
    private static final Roles DETECT = Roles.DEFAULT.withTargetKind(TargetKind.DETECT);
    private static final Roles CLASSES = Roles.DEFAULT.withTargetKind(TargetKind.CLASSES);

    @Test
    void trainingNeedsSomeTargetAndTestingNone() {
        Table table = read("u,x,v\n1,2,3\n4,5,\n,6,\n7,8,9\n", TWO);
        assertThat(table.targets().data()).containsExactly(1, 4, 7, 3, Double.NaN, 9);
        assertThat(warnings).singleElement().asString().contains("dropped 1 row", "'u', 'v'");
        try (Batches batches = reader().batches(file("x,v\n1,2\n3,\n"), saved(table))) {
            assertThat(List.of(batches.hasTarget(0), batches.hasTarget(1))).containsExactly(false, true);
            Matrix targets = batches.next().targets();
            assertThat(targets.column(0)).containsExactly(Double.NaN, Double.NaN);
            assertThat(targets.column(1)).containsExactly(2, Double.NaN);
        }
    }

    @Test
    void codesClassesByTheirSortedLabels() {
        Table table = read("x,y\n1,dog\n2,cat\n3,\n4,dog\n", DETECT);
        assertThat(saved(table).classes()).containsExactly("cat", "dog");
        assertThat(table.target()).containsExactly(1, 0, 1);
        try (Batches batches = reader().batches(file("x,y\n1,Dog\n2,\n"), saved(table))) {
            assertThat(batches.next().target()).containsExactly(1, Double.NaN);
        }
        try (Batches batches = reader().batches(file("x,y\n1,cat\n2,owl\n"), saved(table))) {
            assertThatThrownBy(batches::next).hasMessageContainingAll("line 3", "'owl'", "did not see", "'cat', 'dog'");
        }
        assertThatThrownBy(() -> read("x,y\n1,dog\n2,cat\n", Roles.DEFAULT))
                .hasMessageContaining("does not hold numbers");
    }

    @Test
    void numbersAreClassesOnlyWhenAsked() {
        String text = "x,y\n1,10\n2,2.0\n3,-1\n4,2\n";
        assertThat(read(text, DETECT).schema().classes()).isEmpty();
        assertThat(read(text, CLASSES).schema().classes()).containsExactly("-1", "2", "10");
        assertThatThrownBy(() -> read("x,y\n" + numbers(50), CLASSES)).hasMessageContaining("holds no classes");
    }

    @Test
    void strayWordsDoNotMakeClasses() {
        assertThatThrownBy(() -> read("x,y\n" + numbers(200) + "1,oops\n2,high\n", DETECT))
                .hasMessageContaining("line 202, column 'y': 'oops' is not a number");
        assertThatThrownBy(() -> read("x,y\n" + "1,low\n2,high\n".repeat(200) + numbers(500), DETECT))
                .hasMessageContaining("line 2, column 'y': 'low' is not a number");
    }

    @Test
    void anExposureIsPositiveAndNoInput() {
        Roles roles = Roles.DEFAULT.withExposure("area");
        Table table = read("x,y,area\n1,2,0.5\n3,4,2\n", roles);
        assertThat(table.schema().inputNames()).containsExactly("x");
        assertThat(table.select(new int[] {1}).exposure()).containsExactly(2);
        try (Batches batches = reader().batches(file("x,area\n1,3\n2,\n"), saved(table))) {
            assertThat(batches.next().exposure()).containsExactly(3, Double.NaN);
        }
        assertThatThrownBy(() -> read("x,y,area\n1,2,0\n", roles)).hasMessageContaining("'0' is no exposure");
    }

    @Test
    void choosesColumnsByNameOrNumber() {
        String text = "a,b,2,d,e\n1.5,2,3,4,5\n";
        Schema schema =
                read(text, Roles.ofTarget("1").withExcluded(List.of("2", "e"))).schema();
        assertThat(schema.targets()).containsExactly("a");
        assertThat(schema.inputNames()).containsExactly("b", "d");
        assertThat(read(text, Roles.DEFAULT.withInputs(List.of("1-2", "4")))
                        .schema()
                        .inputNames())
                .containsExactly("a", "b", "d");
        assertThat(read(text, Roles.DEFAULT.withExcluded(List.of("e"))).schema().targets())
                .containsExactly("d");
        assertThatThrownBy(() -> read(text, Roles.ofTarget("6"))).hasMessageContaining("numbered from 1 to 5");
    }

    @Test
    void collectsFurtherRowsByASavedSchema() {
        Schema schema = saved(read("x,k,v,y\n1,a,1,2\n3,b,1,4\n", Roles.DEFAULT.withNoise("v")));
        Table further = collect("y,v,k,x\n,1,a,0\n" + "5,0.5,b,\n".repeat(9000), schema);
        assertThat(further.rows()).isEqualTo(9000);
        assertThat(further.inputs().row(8999)).containsExactly(2, 0, 1);
        assertThat(further.target()).containsOnly(5);
        assertThat(further.noise()).hasSize(9000).containsOnly(0.5);
        assertThat(further.lines()).startsWith(3).endsWith(9002);
        assertThatThrownBy(() -> collect("x,k,v\n1,a,1\n", schema)).hasMessageContaining("no column 'y'");
        assertThatThrownBy(() -> collect("x,k,v,y\n1,a,1,\n", schema)).hasMessageContaining("no value for the target");
        assertThatThrownBy(() -> collect("x,k,v,y\n1,a,,1\n", schema)).hasMessageContaining("no noise variance");
    }

    private Table collect(String text, Schema schema) {
        try (Batches batches = reader().batches(file(text), schema)) {
            return Table.collect(batches);
        }
    }

    private Table read(String text, Roles roles) {
        return reader().training(file(text), roles);
    }

    private static Schema saved(Table table) {
        Schema schema = Schema.fromJson(table.schema().toJson());
        assertThat(schema).isEqualTo(table.schema());
        return schema;
    }

    private static String numbers(int rows) {
        return IntStream.range(0, rows).mapToObj(i -> i + "," + i + ".5\n").collect(Collectors.joining());
    }
}
