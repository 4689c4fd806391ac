package org.covsketch.inverse.internal;

/**
 * Woodbury's identity for M = I + ρ·(UUᵀ + nugget·I) and targets y, at every ρ. In the eigenvectors of UUᵀ the core is
 * diagonal, so another ρ costs O(rank), and not the O(rank³) of {@link WoodburyAccumulator#finish}.
 *
 * @param values the eigenvalues of UUᵀ
 * @param coordinates y along their eigenvectors
 * @param leftOver the squared length of the rest of y
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record WoodburySpectrum(int rows, double[] values, double[] coordinates, double leftOver, double nugget) {
    /** The determinant's factors are multiplied up to this size before a logarithm is taken, which is far slower. */
    private static final double LARGEST_PRODUCT = 1e200;

    /** Returns log det M and yᵀM⁻¹y. */
    public Terms at(double ratio) {
        double base = 1 + ratio * nugget, relative = ratio / base;
        double logDet = rows * Math.log1p(ratio * nugget), product = 1, quadratic = leftOver;
        for (int j = 0; j < values.length; j++) {
            double factor = 1 + relative * values[j];
            quadratic += coordinates[j] * coordinates[j] / factor;
            product *= factor;
            if (product > LARGEST_PRODUCT) {
                logDet += Math.log(product);
                product = 1;
            }
        }
        return new Terms(logDet + Math.log(product), quadratic / base);
    }

    /** Returns the j-th eigenvalue of ρM⁻¹. */
    public double gain(int j, double ratio) {
        return 1 / (values[j] + nugget + 1 / ratio);
    }

    /** The two terms of the Gaussian likelihood that depend on ρ. */
    public record Terms(double logDet, double quadratic) {}
}
