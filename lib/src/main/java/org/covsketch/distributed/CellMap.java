package org.covsketch.distributed;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.matrix.Matrix;

/**
 * Cuts the scaled inputs into cells of about equally many sites, and says where each row goes. It depends on nothing but
 * the kernel, the seed and the set of sites, so a saved model need not hold it.
 *
 * <p>A row belongs to one cell, and is offered to the halos of those around it. Early rows are offered to more and
 * from farther away, since they are the neighbours of other early rows, which lie far apart.
 */
public final class CellMap implements Serializable {
    private static final long serialVersionUID = 1;

    private static final int SITES_A_CELL = 16_384;
    private static final int MOST_CELLS = 4096;
    private static final int SAMPLED_A_CELL = 32;
    private static final int LEAST_SAMPLED = 4096;
    private static final int FRAME_ROWS = 256;

    /** Every row is offered to this many cells, and a cell's j-th earliest row to {@code EARLY_OFFERS}/j more. */
    private static final int OFFERS = 3, EARLY_OFFERS = 64;

    private final NoisyKernel law;
    private final SiteOrder order;

    /** The earliest sites. They settle what the kernel's axes leave open, such as the origin of a rotation. */
    private final WeightedRows frame;

    private final Region space;
    private final long sitesACell;

    /** Cuts space by the sites whose places are below {@link #sampledShare}, in any order. */
    public CellMap(NoisyKernel law, SiteOrder order, List<double[]> earliest, long sites) {
        this(law, order, earliest, sites, cellsFor(sites));
    }

    CellMap(NoisyKernel law, SiteOrder order, List<double[]> earliest, long sites, int cells) {
        this.law = law;
        this.order = order;
        List<double[]> sorted = order.sort(earliest);
        frame = new WeightedRows(sorted.subList(0, Math.min(FRAME_ROWS, sorted.size())));
        space = Region.of(ScaledPoints.of(law.kernel(), frame.inputs()).like(new WeightedRows(sorted).inputs()), cells);
        sitesACell = Math.ceilDiv(sites, space.endCell());
    }

    /** Returns the share of so many sites that the driver needs for the cuts. Their number is bounded. */
    public static double sampledShare(long sites) {
        return Math.max(LEAST_SAMPLED, SAMPLED_A_CELL * cellsFor(sites)) / (double) sites;
    }

    public int cells() {
        return space.endCell();
    }

    /** Returns the cell of each point. */
    public int[] cellsOf(Matrix points) {
        ScaledPoints scaled = scale(points);
        return IntStream.range(0, points.rows())
                .map(row -> space.cellOf(scaled, row))
                .toArray();
    }

    /** Returns what some sites send to each cell. */
    public Map<Integer, Offer> deal(List<double[]> rows) {
        ScaledPoints points = scale(new WeightedRows(rows).inputs());
        Map<Integer, Offer.Builder> offers = new TreeMap<>();
        for (int i = 0; i < rows.size(); i++) {
            double[] row = rows.get(i);
            offers.computeIfAbsent(space.cellOf(points, i), _ -> new Offer.Builder())
                    .add(row, Offer.OWN);
            // Among the rows up to a place p, the distance to a neighbour goes as p^(−1/dimensions).
            double place = order.place(row), spacing = Math.pow(place, -1.0 / Math.max(1, points.dimensions()));
            int count = (int) (OFFERS + EARLY_OFFERS / (place * (double) sitesACell));
            for (Region.Nearby near : space.cellsAround(points, i, count)) {
                offers.computeIfAbsent(near.cell(), _ -> new Offer.Builder()).add(row, near.distance() / spacing);
            }
        }
        Map<Integer, Offer> packed = new TreeMap<>();
        offers.forEach((cell, offer) -> packed.put(cell, offer.build()));
        return packed;
    }

    SiteOrder order() {
        return order;
    }

    /** Returns the most rows in a halo. */
    long haloSize() {
        return sitesACell;
    }

    ScaledPoints scale(Matrix points) {
        return ScaledPoints.of(law.kernel(), frame.inputs()).like(points);
    }

    private static int cellsFor(long sites) {
        return Math.clamp(sites / SITES_A_CELL, 1, MOST_CELLS);
    }
}
