package org.covsketch.lapack;

/** The implicit Q of the QR of an upper triangle stacked on another block: one merge of a tall-skinny QR. */
@FunctionalInterface
public interface StackedReflectors {
    /** Overwrites C = [top; bottom] with QC or QᵀC. */
    void apply(boolean transposed, Block top, Block bottom);

    /**
     * Overwrites the upper triangle of {@code top} with the R of [top; bottom], and may overwrite {@code bottom} with
     * the reflectors. What lies below the diagonal of a triangle is neither read nor written.
     */
    static StackedReflectors factor(Block top, Block bottom, boolean bottomIsTriangle) {
        int n = top.columns;
        top.requireShape("top", Math.max(1, n), n);
        bottom.requireShape("bottom", bottomIsTriangle ? n : Math.max(1, bottom.rows), n);
        Routines routines = Provider.get().routines();
        StackedReflectors reflectors = routines.hasRecent()
                ? inPlace(routines, top, bottom, bottomIsTriangle ? n : 0)
                : byCopying(top, bottom, bottomIsTriangle);
        return (transposed, upper, lower) -> {
            upper.requireShape("top", n, upper.columns);
            lower.requireShape("bottom", bottom.rows, upper.columns);
            if (!upper.isEmpty()) {
                reflectors.apply(transposed, upper, lower);
            }
        };
    }

    /** {@code dtpqrt} skips the zeros of the triangles. */
    private static StackedReflectors inPlace(Routines routines, Block top, Block bottom, int triangle) {
        int n = top.columns;
        int panel = Math.min(n, n > 256 ? 32 : 16);
        Block t = Block.zeros(panel, n);
        double size = (double) bottom.rows * n;
        routines.run(
                Routine.DTPQRT,
                2 * size * n,
                bottom.rows,
                n,
                triangle,
                panel,
                top,
                bottom,
                t,
                Block.zeros(panel, n).entries);
        return (transposed, upper, lower) -> routines.run(
                Routine.DTPMQRT,
                4 * size * lower.columns,
                'L',
                transposed ? 'T' : 'N',
                lower.rows,
                lower.columns,
                n,
                triangle,
                panel,
                bottom.asInput(),
                t.asInput(),
                upper,
                lower,
                Block.zeros(panel, lower.columns).entries);
    }

    private static StackedReflectors byCopying(Block top, Block bottom, boolean bottomIsTriangle) {
        int n = top.columns;
        Block stack = Block.zeros(n + bottom.rows, n);
        stack.rowRange(0, n).assignUpper(top);
        if (bottomIsTriangle) {
            stack.rowRange(n, n).assignUpper(bottom);
        } else {
            stack.rowRange(n, bottom.rows).assign(bottom);
        }
        Reflectors reflectors = Reflectors.factor(stack);
        top.assignUpper(stack.rowRange(0, n));
        return (transposed, upper, lower) -> {
            Block c = Block.zeros(stack.rows, upper.columns);
            c.rowRange(0, n).assign(upper);
            c.rowRange(n, lower.rows).assign(lower);
            reflectors.apply(transposed, c);
            upper.assign(c.rowRange(0, n));
            lower.assign(c.rowRange(n, lower.rows));
        };
    }
}
