package org.covsketch.gp.likelihood;

import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.residual.RowGroups.Group;

/** The terms of a likelihood, each with a weight, which is 1 for the average row. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Groups(List<Group> list, double[] weights) {
    public static Groups of(List<Group> list) {
        return new Groups(list, Matrix.zeros(list.size(), 1).fill(1).data());
    }

    /** Returns the one group of the exact likelihood. */
    public static Groups whole(int rows) {
        return of(List.of(new Group(IntStream.range(0, rows).toArray(), rows)));
    }

    public int count() {
        return list.size();
    }

    public Group get(int index) {
        return list.get(index);
    }

    /** Returns how many own rows the groups have. */
    public int rows() {
        return list.stream().mapToInt(Group::own).sum();
    }
}
