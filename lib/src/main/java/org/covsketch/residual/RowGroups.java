package org.covsketch.residual;

import java.util.Arrays;

/**
 * The sparsity of a Vecchia factor: an order of the rows, cut into groups that each share one dense factorisation.
 *
 * @param order the rows, earliest first
 * @param groups in an order that keeps their members in the cache
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record RowGroups(int[] order, Group[] groups) {
    /** Leaves each row in a group of its own. */
    public static RowGroups single(Scaffold scaffold) {
        return new RowGroups(
                scaffold.order(),
                Arrays.stream(scaffold.visitOrder())
                        .mapToObj(row -> {
                            int count = scaffold.neighbors()[row].length;
                            int[] members = Arrays.copyOf(scaffold.neighbors()[row], count + 1);
                            members[count] = row;
                            return new Group(members, 1);
                        })
                        .toArray(Group[]::new));
    }

    /** Returns the most members that a group has. */
    public int largest() {
        return Arrays.stream(groups)
                .mapToInt(group -> group.members.length)
                .max()
                .orElseThrow();
    }

    /**
     * The rows of one factorisation. Each of the group's own is conditioned on all the members before it.
     *
     * @param members earlier rows, and then the group's own
     * @param own how many those are
     */
    @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
    public record Group(int[] members, int own) {
        /** Returns the place of the first own row among the members. */
        public int firstOwn() {
            return members.length - own;
        }
    }
}
