package org.covsketch.operator.multipole;

/** How many widths one box lies beyond another of its level, along each axis. */
record BoxOffset(long x, long y, long z) {
    static final BoxOffset NONE = new BoxOffset(0, 0, 0);

    /** Beyond this many widths, a difference has too few digits left to tell the places in a box apart. */
    private static final long FARTHEST = 1L << 50;

    static BoxOffset along(int axis, long widths) {
        return new BoxOffset(axis == 0 ? widths : 0, axis == 1 ? widths : 0, axis == 2 ? widths : 0);
    }

    long get(int axis) {
        return axis == 0 ? x : axis == 1 ? y : z;
    }

    /** Of an offset and its opposite, exactly one is backward. */
    boolean isBackward() {
        return (z != 0 ? z : y != 0 ? y : x) < 0;
    }

    BoxOffset opposite() {
        return new BoxOffset(-x, -y, -z);
    }

    boolean canDouble() {
        return Math.abs(x) + Math.abs(y) + Math.abs(z) < FARTHEST;
    }

    /**
     * Returns the offset between the children in these corners of two boxes at this offset. Along an axis that is not
     * yet halved, offsets and corners are all 0.
     */
    BoxOffset between(int corner, int otherCorner) {
        return new BoxOffset(
                2 * x + (corner & 1) - (otherCorner & 1),
                2 * y + (corner >> 1 & 1) - (otherCorner >> 1 & 1),
                2 * z + (corner >> 2) - (otherCorner >> 2));
    }
}
