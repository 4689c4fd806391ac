package org.covsketch.kernel.internal;

import java.util.List;
import org.covsketch.support.Check;

/** The Matérn kernels, and their limit at ν = ∞, the squared exponential. */
final class Matern extends Radial {
    final double nu;

    Matern(double nu, List<Setting> lengths) {
        super(lengths, lengths.size());
        Check.that(nu > 0, "nu must be positive, but is %s", nu);
        this.nu = nu;
    }

    @Override
    double profile(double squaredDistance) {
        if (nu == Double.POSITIVE_INFINITY) {
            return Math.exp(-squaredDistance / 2);
        }
        Check.that(nu == 0.5 || nu == 1.5 || nu == 2.5, "nu must be 0.5, 1.5 or 2.5, but is %s", nu);
        double z = Math.min(1000, Math.sqrt(2 * nu * squaredDistance));
        return (1 + (nu > 1 ? z : 0) + (nu > 2 ? z * z / 3 : 0)) * Math.exp(-z);
    }

    @Override
    Leaf withSettings(List<Setting> newSettings) {
        return new Matern(nu, newSettings);
    }

    @Override
    public String toString() {
        return (nu == Double.POSITIVE_INFINITY ? "se(" : "matern(nu=" + Setting.text(nu) + ", ") + lengthText() + ")";
    }
}
