package org.covsketch.distributed;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.geometry.NeighborIndex;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;

/** The sites of one part of space and a halo of those around it, earliest first: all that one task needs. */
public final class SpatialCell implements Serializable {
    private static final long serialVersionUID = 1;

    /** About the doubles that a task holds for each row beside the row itself: its place in a tree, and its neighbours. */
    private static final int OVERHEAD = 64;

    private final WeightedRows rows;
    private final boolean[] own;

    /** Keeps its own rows and the least remote of the others. The order of the offers does not matter. */
    public SpatialCell(CellMap map, List<Offer> offers) {
        double[] ranked = offers.stream()
                .flatMapToDouble(offer -> IntStream.range(0, offer.size()).mapToDouble(offer::remoteness))
                .sorted()
                .toArray();
        long size = Arrays.stream(ranked).filter(value -> value == Offer.OWN).count() + map.haloSize();
        Memory.require(
                (double) Math.min(size, ranked.length)
                        * (OVERHEAD + 4 * offers.getFirst().row(0).length),
                "a cell of " + Math.min(size, ranked.length) + " rows",
                "drop any inputs that the kernel ignores");
        double limit = size < ranked.length ? ranked[(int) size] : Double.POSITIVE_INFINITY;
        List<double[]> kept = new ArrayList<>();
        var isOwn = new BitSet();
        for (Offer offer : offers) {
            for (int i = 0; i < offer.size(); i++) {
                if (offer.remoteness(i) < limit) {
                    isOwn.set(kept.size(), offer.remoteness(i) == Offer.OWN);
                    kept.add(offer.row(i));
                }
            }
        }
        int[] order = map.order().permutation(kept);
        rows = new WeightedRows(Arrays.stream(order).mapToObj(kept::get).toList());
        own = new boolean[order.length];
        for (int i = 0; i < order.length; i++) {
            own[i] = isOwn.get(order[i]);
        }
    }

    /** Returns the rows without the halo. */
    public Iterator<double[]> ownRows() {
        return IntStream.range(0, own.length)
                .filter(i -> own[i])
                .mapToObj(rows::row)
                .iterator();
    }

    WeightedRows rows() {
        return rows;
    }

    NeighborIndex index(CellMap map) {
        return new NeighborIndex(map.scale(rows.inputs()), Workers.SERIAL);
    }

    /** Returns for each own row its nearest earlier rows, and last itself. Consecutive ones are close in space. */
    int[][] conditionals(CellMap map, int neighbors) {
        NeighborIndex index = index(map);
        int[][] found = index.nearestEarlier(
                IntStream.range(0, own.length).toArray(), neighbors, row -> own[row], Workers.SERIAL);
        return Arrays.stream(index.spatialOrder())
                .filter(row -> own[row])
                .mapToObj(row -> {
                    int[] members = Arrays.copyOf(found[row], found[row].length + 1);
                    members[members.length - 1] = row;
                    return members;
                })
                .toArray(int[][]::new);
    }
}
