package org.covsketch.cli.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the columns of a table are for. A column is given by its name, or by its number from 1; the lists also take
 * ranges such as {@code 2-5}.
 *
 * @param targets the columns to predict, or none for the last that has no other role
 * @param targetKind what the targets may hold
 * @param inputs the input columns, or none for all that have no other role
 * @param excluded columns that are not inputs
 * @param noise a column of noise variances, or null
 * @param exposure a column of positive exposures, or null
 */
public record Roles(
        List<String> targets,
        TargetKind targetKind,
        List<String> inputs,
        List<String> excluded,
        @Nullable String noise,
        @Nullable String exposure) {
    /** The last column is a numeric target, and the others are inputs. */
    public static final Roles DEFAULT = new Roles(List.of(), TargetKind.NUMBERS, List.of(), List.of(), null, null);

    /** Copies the lists. */
    public Roles {
        targets = List.copyOf(targets);
        inputs = List.copyOf(inputs);
        excluded = List.copyOf(excluded);
    }

    /** Returns the default roles with the given target. */
    public static Roles ofTarget(String target) {
        return new Roles(List.of(target), TargetKind.NUMBERS, List.of(), List.of(), null, null);
    }

    /** Returns these roles with another kind of target. */
    public Roles withTargetKind(TargetKind kind) {
        return new Roles(targets, kind, inputs, excluded, noise, exposure);
    }

    /** Returns these roles with other inputs. */
    public Roles withInputs(List<String> columns) {
        return new Roles(targets, targetKind, columns, excluded, noise, exposure);
    }

    /** Returns these roles with other columns left out. */
    public Roles withExcluded(List<String> columns) {
        return new Roles(targets, targetKind, inputs, columns, noise, exposure);
    }

    /** Returns these roles with a column of noise variances, or with none for null. */
    public Roles withNoise(@Nullable String column) {
        return new Roles(targets, targetKind, inputs, excluded, column, exposure);
    }

    /** Returns these roles with a column of exposures, or with none for null. */
    public Roles withExposure(@Nullable String column) {
        return new Roles(targets, targetKind, inputs, excluded, noise, column);
    }

    /** What a target may hold. Only a single target can be classes. */
    public enum TargetKind {
        /** Numbers; text is refused. */
        NUMBERS,
        /** Labels of classes, even if they are numbers. */
        CLASSES,
        /** Classes if the column holds text, and otherwise numbers. */
        DETECT,
        /** Nothing: the table holds points alone. */
        NONE
    }
}
