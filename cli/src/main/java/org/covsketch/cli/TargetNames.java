package org.covsketch.cli;

import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.FittedModel;
import org.covsketch.gp.Model;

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

    /** Returns the model of each target. Take them once, since that may build a tree. */
    static List<FittedModel> models(FittedModel model) {
        return model instanceof Model several
                ? IntStream.range(0, several.targets())
                        .<FittedModel>mapToObj(several::target)
                        .toList()
                : List.of(model);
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
}
