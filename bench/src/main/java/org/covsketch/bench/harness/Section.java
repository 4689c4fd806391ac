package org.covsketch.bench.harness;

import java.util.List;
import java.util.Locale;

/** The tables of the summary. Only the first two hold a peer that does the same work. */
public enum Section {
    HEADLINE(
            "At a glance",
            "`bin/bench --headline`. Another library or release does the same work, on the same threads. Above 1, covsketch is faster."),
    PEERS(
            "Speed against peers",
            "More of the same kind. A kernel's share of peak is its rate over that of a loop of fused multiply-adds alone."),
    SCALING(
            "Scaling and cost",
            "These are no peer's ratios. They hold a cost against our own other code or sizes, a budget, or work of another kind."),
    ACCURACY("Accuracy", "An error or a coverage, against a limit or against another model's.");

    final String title;
    final String meaning;

    Section(String title, String meaning) {
        this.title = title;
        this.meaning = meaning;
    }

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    static Section ofUnit(String unit) {
        return List.of("s", "MB", "products").contains(unit) ? SCALING : ACCURACY;
    }
}
