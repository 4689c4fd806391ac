package org.covsketch.cli;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Scores;
import org.covsketch.cli.table.Schema;

/** The names of a model's targets, which stand before its output columns where there are several. */
record TargetNames(List<String> names) {
    /** Takes the schema's names, or numbers the targets of a model that the library saved. */
    static TargetNames of(Schema schema, int targets) {
        return new TargetNames(
                schema.targets().size() == targets
                        ? schema.targets()
                        : IntStream.rangeClosed(1, targets)
                                .mapToObj(j -> "target" + j)
                                .toList());
    }

    int count() {
        return names.size();
    }

    /** Returns these columns for each target in turn. */
    List<String> columns(List<String> own) {
        return count() == 1
                ? own
                : names.stream()
                        .flatMap(name -> own.stream().map(column -> name + "_" + column))
                        .toList();
    }

    /** Returns a line of the summary, marked as being about one of several targets. */
    String about(int target, String text) {
        return count() == 1 ? text : names.get(target) + ", " + text;
    }

    List<Scores> newScores() {
        return Stream.generate(Scores::new).limit(count()).toList();
    }

    /** Adds the first target's scores under a key, and lines for every target's. */
    void report(Report report, String key, String label, List<Scores> scores) {
        if (scores.getFirst().rows() > 0) {
            report.put(key, scores.getFirst().values());
        }
        for (int j = 0; j < count(); j++) {
            if (scores.get(j).rows() > 0) {
                report.line(label, about(j, scores.get(j).errors()))
                        .line("Coverage", scores.get(j).coverage());
            }
        }
    }
}
