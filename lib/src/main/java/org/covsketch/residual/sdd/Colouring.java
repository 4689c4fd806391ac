package org.covsketch.residual.sdd;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;

/**
 * Colours the rows of a symmetric sparse matrix so that no path of entries joins two of one colour. One product with a
 * colour's indicator then gives the diagonal of any function of the matrix, in all the rows of that colour.
 */
final class Colouring {
    private final int[] colours;
    private final int count;

    Colouring(SparseRows matrix) {
        colours = new int[matrix.size()];
        Arrays.fill(colours, -1);
        int[] queue = new int[matrix.size()];
        int most = 0;
        for (int root = 0; root < colours.length; root++) {
            if (colours[root] < 0) {
                most = Math.max(most, numberComponent(matrix, root, queue));
            }
        }
        count = most;
    }

    int count() {
        return count;
    }

    /** Returns the indicators of consecutive colours, interleaved. */
    Matrix indicators(int first, int width) {
        Matrix indicators = Matrix.zeros(width, colours.length);
        for (int row = 0; row < colours.length; row++) {
            if (colours[row] >= first && colours[row] < first + width) {
                indicators.set(colours[row] - first, row, 1);
            }
        }
        return indicators;
    }

    /** Numbers the rows that the root reaches, breadth first, and returns how many they are. */
    private int numberComponent(SparseRows matrix, int root, int[] queue) {
        int reached = 1;
        queue[0] = root;
        colours[root] = 0;
        for (int next = 0; next < reached; next++) {
            for (int p = matrix.starts()[queue[next]]; p < matrix.starts()[queue[next] + 1]; p++) {
                int row = matrix.columns()[p];
                if (colours[row] < 0) {
                    colours[row] = reached;
                    queue[reached++] = row;
                }
            }
        }
        return reached;
    }
}
