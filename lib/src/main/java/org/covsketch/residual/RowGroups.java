package org.covsketch.residual;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Nearby rows that pool their neighbours, so that one small factorisation serves them all (Guinness 2018). Each row is
 * then conditioned on every earlier member of its group, and so on more rows than its own neighbours.
 */
public final class RowGroups {
    /** A group takes in no more rows once it has this many times the members that one row brings. */
    private static final int MOST_POOLED = 6;

    /** A group's rows come within this factor of each other in the order, so their neighbours lie about as far away. */
    private static final int SPAN = 4;

    private final int[] order;
    private final Group[] groups;

    private RowGroups(int[] order, Group[] groups) {
        this.order = order;
        this.groups = groups;
    }

    /** Leaves each row in a group of its own. */
    public static RowGroups single(Scaffold scaffold) {
        int[][] last = IntStream.rangeClosed(0, scaffold.mostNeighbors())
                .mapToObj(p -> new int[] {p})
                .toArray(int[][]::new);
        return new RowGroups(
                scaffold.order(),
                Arrays.stream(scaffold.visitOrder())
                        .mapToObj(row -> {
                            int count = scaffold.neighbors()[row].length;
                            int[] members = Arrays.copyOf(scaffold.neighbors()[row], count + 1);
                            members[count] = row;
                            return new Group(members, last[count]);
                        })
                        .toArray(Group[]::new));
    }

    /** Going from the last row to the first, lets each row that is still free take in its free neighbours. */
    public static RowGroups pooled(Scaffold scaffold) {
        int[] order = scaffold.order();
        int n = order.length, most = MOST_POOLED * (scaffold.mostNeighbors() + 1);
        int[] place = new int[n], pool = new int[most + scaffold.mostNeighbors() + 1];
        int[] pooledBy = new int[n], takenBy = new int[n];
        for (int p = 0; p < n; p++) {
            place[order[p]] = p;
        }
        var led = new Group[n];
        for (int p = n - 1; p >= 0; p--) {
            int leader = order[p], mark = p + 1, size = 0;
            if (takenBy[leader] != 0) {
                continue;
            }
            pool[size++] = p;
            for (int i = -1; i < scaffold.neighbors()[leader].length && size < most; i++) {
                int row = i < 0 ? leader : scaffold.neighbors()[leader][i];
                if (takenBy[row] == 0 && place[row] >= p / SPAN) {
                    takenBy[row] = mark;
                    for (int neighbor : scaffold.neighbors()[row]) {
                        if (pooledBy[neighbor] != mark) {
                            pooledBy[neighbor] = mark;
                            pool[size++] = place[neighbor];
                        }
                    }
                }
            }
            Arrays.sort(pool, 0, size);
            int[] members = new int[size];
            Arrays.setAll(members, i -> order[pool[i]]);
            led[leader] = new Group(
                    members,
                    IntStream.range(0, size)
                            .filter(i -> takenBy[members[i]] == mark)
                            .toArray());
        }
        return new RowGroups(
                order,
                Arrays.stream(scaffold.visitOrder())
                        .mapToObj(row -> led[row])
                        .filter(Objects::nonNull)
                        .toArray(Group[]::new));
    }

    /** Returns the rows, earliest first, not a copy. */
    public int[] order() {
        return order;
    }

    /** Returns the groups, not a copy, in an order that keeps their members in the cache. */
    public Group[] groups() {
        return groups;
    }

    /** Returns the most members that a group has. */
    public int largest() {
        return Arrays.stream(groups)
                .mapToInt(group -> group.members.length)
                .max()
                .orElseThrow();
    }

    /**
     * The rows of one small factorisation.
     *
     * @param members the group's rows and all their neighbours; each own row follows those that it is conditioned on
     * @param own the places of the group's own rows among the members
     */
    @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
    public record Group(int[] members, int[] own) {}
}
