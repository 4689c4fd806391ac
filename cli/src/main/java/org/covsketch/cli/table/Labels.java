package org.covsketch.cli.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The labels that training saw, for finding a later cell among them. */
final class Labels {
    private final Map<String, Integer> exact = new HashMap<>();
    private final Map<String, Integer> folded = new HashMap<>();

    Labels(List<String> labels) {
        for (int index = 0; index < labels.size(); index++) {
            exact.put(labels.get(index), index);
            folded.merge(Text.fold(labels.get(index)), index, (_, _) -> -1);
        }
    }

    /** Returns a label's index, or −1. Case counts only between labels that differ in nothing else. */
    int indexOf(String label) {
        Integer known = exact.get(label);
        return known != null ? known : folded.getOrDefault(Text.fold(label), -1);
    }
}
