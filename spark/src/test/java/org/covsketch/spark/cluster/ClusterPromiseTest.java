package org.covsketch.spark.cluster;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.RowFactory;
import org.covsketch.spark.cluster.Example.Outcome;
import org.covsketch.testing.Baseline;
import org.junit.jupiter.api.Test;

class ClusterPromiseTest {
    @Test
    void everyReleasedFlagAndJsonKeyIsKept() throws IOException {
        List<String> flags = List.of("--rows", "10", "--rank", "2", "--kill-executor", "--json");
        var outcome = new Outcome(2, 0, 0, List.of(RowFactory.create(0.0, 0.0, 1.0)), 1);
        // The constructor refuses a flag that it does not know.
        ObjectNode report = new ClusterCommand(flags).report(outcome);
        ClusterCommand.addCrash(report, 1, outcome);

        List<String> facts = new ArrayList<>();
        flags.stream().filter(word -> word.startsWith("--")).forEach(facts::add);
        report.fieldNames().forEachRemaining(facts::add);
        Baseline.assertKept("spark-cluster", facts);
    }
}
