package org.covsketch.cli.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The labels that training saw, for finding a later cell among them. */
final class Labels {
    private final List<String> all = new ArrayList<>();
    private final Map<String, Integer> exact = new HashMap<>();
    private final Map<String, Integer> folded = new HashMap<>();

    Labels(List<String> labels) {
        labels.forEach(this::add);
    }

    /** Gives a label the next index, and returns that. */
    int add(String label) {
        int index = all.size();
        all.add(label);
        exact.put(label, index);
        folded.merge(Text.fold(label), index, (_, _) -> -1);
        return index;
    }

    List<String> list() {
        return all;
    }

    /** Returns a label's index, or −1. Case counts only between labels that differ in nothing else. */
    int indexOf(String label) {
        Integer known = exact.get(label);
        return known != null ? known : folded.getOrDefault(Text.fold(label), -1);
    }

    /** Returns the index of a row's label, or −1, or NaN if it is missing. A marker such as NA is a label if training knew it as one. */
    double indexOf(CellReader reader, Row row) {
        String label = reader.label(row), cell = row.text(reader.column());
        int index = label == null ? exact.getOrDefault(cell, -1) : indexOf(label);
        return index < 0 && (label == null || reader.sheet().missing().matchesLabel(cell)) ? Double.NaN : index;
    }
}
