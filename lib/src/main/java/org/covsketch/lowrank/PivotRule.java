package org.covsketch.lowrank;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.random.RandomGenerator;

/** Chooses pivots a block at a time, with the outcome of choosing them one by one. */
interface PivotRule {
    /** Proposes rows, given what is unexplained of each diagonal entry. An empty array ends the factorisation. */
    int[] propose(double[] unexplained, int count);

    /** Chooses among the rows just proposed, given their block of K − UUᵀ. */
    void choose(int[] proposed, double[] unexplained, PivotBlock block);

    /** Takes rows in the given order, passing over those that earlier ones explain. */
    static PivotRule inOrder(int[] rows) {
        return new PivotRule() {
            private int next;

            @Override
            public int[] propose(double[] unexplained, int count) {
                return Arrays.copyOfRange(rows, next, Math.min(rows.length, next + count));
            }

            @Override
            public void choose(int[] proposed, double[] unexplained, PivotBlock block) {
                for (int i = 0; i < proposed.length && !block.isFull(); i++, next++) {
                    block.offer(i);
                }
            }
        };
    }

    /** Takes the largest pivot. A block goes on while no row outside it could be larger, since pivots only shrink. */
    static PivotRule greedy() {
        return new PivotRule() {
            @Override
            public int[] propose(double[] unexplained, int count) {
                var largest = new PriorityQueue<Integer>(Comparator.<Integer>comparingDouble(i -> unexplained[i])
                        .thenComparing(Comparator.reverseOrder()));
                for (int i = 0; i < unexplained.length; i++) {
                    if (largest.size() < count) {
                        largest.add(i);
                    } else if (unexplained[i] > unexplained[largest.element()]) {
                        largest.remove();
                        largest.add(i);
                    }
                }
                return largest.stream().mapToInt(i -> i).sorted().toArray();
            }

            @Override
            public void choose(int[] proposed, double[] unexplained, PivotBlock block) {
                block.takeLargest(Arrays.stream(proposed)
                        .mapToDouble(i -> unexplained[i])
                        .min()
                        .orElseThrow());
            }
        };
    }

    /** Draws rows in proportion to their pivots, and thins each block by rejection (Epperly, Tropp and Webber 2024). */
    static PivotRule random(RandomGenerator random) {
        return new PivotRule() {
            @Override
            public int[] propose(double[] unexplained, int count) {
                double total = 0;
                for (double value : unexplained) {
                    total += value;
                }
                double[] marks = random.doubles(count, 0, total).toArray();
                double[] sorted = Arrays.stream(marks).sorted().toArray();
                int[] rowOfSorted = new int[count];
                double sum = 0;
                for (int row = 0, next = 0; next < count; row++) {
                    for (sum += unexplained[row]; next < count && sorted[next] < sum; next++) {
                        rowOfSorted[next] = row;
                    }
                }
                return Arrays.stream(marks)
                        .mapToInt(mark -> rowOfSorted[Arrays.binarySearch(sorted, mark)])
                        .toArray();
            }

            @Override
            public void choose(int[] proposed, double[] unexplained, PivotBlock block) {
                for (int i = 0; i < proposed.length; i++) {
                    if (random.nextDouble() * unexplained[proposed[i]] < block.unexplained(i)) {
                        block.offer(i);
                    }
                }
            }
        };
    }
}
