package org.covsketch.bench.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.covsketch.matrix.Matrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HarnessTest {
    @TempDir
    Path folder;

    @Test
    void ratioAtOrAboveTargetMeansMet() {
        assertThat(Comparison.ofTimes("a", 1, 2, "b", 8, 4).cells())
                .containsExactly("a", "b", "4", "4", "2", "8", "s", "1", "yes", "peers", "", "");
        assertThat(Comparison.atMost("a", 1, 13, 12, "b", 1, "MB").cells()).contains("no", "scaling");
        assertThat(Comparison.atMost("a", 1, 11, 12, "b", 1, "MB").cells()).contains("yes");
        assertThat(Comparison.ofTimes("a", 1, 1, "b", 3.99999, 4).cells()).contains("3.99999", "no");
    }

    @Test
    void spreadSpansEveryPairOfRuns() {
        Comparison row = Comparison.ofTimes("a", 1, new Timing(2, 1, 4), "b", new Timing(8, 6, 9), Double.NaN);
        assertThat(row.atPeak(0.5).cells()).endsWith("", "peers", "1.50 to 9.00", "25%");
    }

    @Test
    void missingPeerLeavesRatioAndTargetEmpty() {
        assertThat(Comparison.ofTimes("a", 1, 2, "b", Double.NaN, 4).cells())
                .containsExactly("a", "b", "", "", "2", "", "s", "1", "missing", "peers", "", "");
    }

    @Test
    void noComparisonsPrintNoTable() {
        assertThat(ResultTable.ofRatios().forReading().markdown()).isEmpty();
    }

    @Test
    void recordingReplacesOnlySuitesThatRanAndSucceeded() throws Exception {
        record(List.of(suite("kept", 2), suite("broken", 3), suite("changed", 4)));
        Files.writeString(folder.resolve("changed/old.png"), "");
        var broken = new Suite("broken", "", (_, _) -> {
            throw new IllegalStateException("on purpose");
        });

        Findings run = record(List.of(broken, suite("changed", 5)));

        assertThat(run.failed()).containsExactly("broken");
        assertThat(folder.resolve("changed/old.png")).doesNotExist();
        assertThat(ResultTable.read(folder.resolve("ratios.csv")).rows())
                .extracting(row -> row.get(0) + " " + row.get(2))
                .containsExactly("kept, large 2", "broken, large 3", "changed, large 5");
        assertThat(folder.resolve("README.md")).content().contains("[kept](kept/README.md)", "a machine");
    }

    @Test
    void headlineRunsMeasureOnlyTheFirstScreen() throws Exception {
        Suite both = suite("rest", 2).withHeadline(suite("first", 3).parts().getFirst());
        for (Effort effort : List.of(Effort.HEADLINE, Effort.FULL)) {
            try (var session = new Measurer(folder, effort)) {
                assertThat(Findings.of(List.of(both), session, new Results(folder), "a machine")
                                .ratios()
                                .column("section"))
                        .isEqualTo(effort == Effort.FULL ? List.of("headline", "peers") : List.of("headline"));
            }
        }
    }

    @Test
    void commandGivesItsOutputOrItsOwnComplaint() throws Exception {
        Command echo = shell("echo \"{\\\"test\\\": {\\\"rmse\\\": $VALUE}}\"").with("VALUE", 1.5e-7);
        assertThat(echo.run(folder).number("rmse")).isEqualTo(1.5e-7);
        assertThatIOException()
                .isThrownBy(() -> shell("echo $((6 * 7)) >&2; exit 3").run(folder))
                .withMessageContaining("3:\n42");
    }

    @Test
    void sidesThatDisagreeFailTheBenchmark() {
        for (double wrong : new double[] {1 + 1e-8, Double.NaN}) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> Measured.requireSame(Matrix.identity(1), Matrix.wrap(new double[] {wrong})));
        }
    }

    private Findings record(List<Suite> suites) throws IOException, InterruptedException {
        try (var session = new Measurer(folder, Effort.SMOKE)) {
            var results = new Results(folder);
            Findings run = Findings.of(suites, session, results, "a machine");
            results.summarise(List.of(suite("kept", 0), suite("broken", 0), suite("changed", 0), suite("never", 0)));
            return run;
        }
    }

    private static Suite suite(String name, double ratio) {
        return new Suite(
                name, "", (_, report) -> report.add(Comparison.ofTimes(name + ", large", 1, 1, "peer", ratio, 1)));
    }

    private static Command shell(String script) {
        return new Command(List.of("sh", "-c", script), Map.of());
    }
}
