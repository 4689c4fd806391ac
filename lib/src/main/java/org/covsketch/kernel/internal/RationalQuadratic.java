package org.covsketch.kernel.internal;

import java.util.List;
import java.util.stream.Stream;

/** (1 + r²/(2α))^−α. */
final class RationalQuadratic extends Radial {
    private final double alpha;

    RationalQuadratic(List<Setting> lengths, Setting alpha) {
        super(Stream.concat(lengths.stream(), Stream.of(alpha)).toList(), lengths.size());
        this.alpha = alpha.value();
    }

    @Override
    double profile(double squaredDistance) {
        return Math.exp(-alpha * Math.log1p(squaredDistance / 2 / alpha));
    }

    @Override
    Leaf withSettings(List<Setting> newSettings) {
        return new RationalQuadratic(newSettings.subList(0, lengthCount), newSettings.getLast());
    }

    @Override
    public String toString() {
        return "rq(" + lengthText() + ", alpha=" + settings.getLast() + ")";
    }
}
