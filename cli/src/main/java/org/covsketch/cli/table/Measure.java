package org.covsketch.cli.table;

import java.util.Arrays;

/** A number that a row may have beside its inputs and targets. */
enum Measure {
    NOISE("noise variance", "of 0 or more"),
    EXPOSURE("exposure", "above 0");

    private final String noun;
    private final String range;

    Measure(String noun, String range) {
        this.noun = noun;
        this.range = range;
    }

    boolean allows(double value) {
        return this == NOISE ? value >= 0 : value > 0;
    }

    boolean allows(double[] values, int count) {
        return Arrays.stream(values, 0, count).allMatch(this::allows);
    }

    /** Reads a row to fit, which must have a value. */
    double require(CellReader reader, Row row) {
        double value = reader.value(row);
        if (!allows(value)) {
            throw reader.error(row, "is no " + noun + ": every row needs one, " + range);
        }
        return value;
    }

    /** Reads a row to predict for, which gives NaN if it has no value. */
    double read(CellReader reader, Row row) {
        double value = reader.value(row);
        if (!allows(value) && !Double.isNaN(value)) {
            throw reader.error(row, "is " + (value < 0 ? "negative" : "zero") + ", so is no " + noun);
        }
        return value;
    }
}
