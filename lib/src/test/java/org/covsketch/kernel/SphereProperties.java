package org.covsketch.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.matrix.Matrix;

class SphereProperties {
    /** The haversine formula, which subtracts the degrees first. */
    private static double chord(double[] a, double[] b) {
        double north = Math.sin(Math.toRadians(a[1] - b[1]) / 2), east = Math.sin(Math.toRadians(a[0] - b[0]) / 2);
        return 2
                * 6371
                * Math.sqrt(
                        north * north + Math.cos(Math.toRadians(a[1])) * Math.cos(Math.toRadians(b[1])) * east * east);
    }

    @Property(tries = 200, seed = "1")
    void theDistanceIsTheChordFromMetresToAntipodes(@ForAll long seed) {
        var random = new SplittableRandom(seed);
        double degrees = Math.pow(10, random.nextDouble(-5, 2.3)), length = 111 * degrees;
        double[] a = {random.nextDouble(-180, 380), random.nextDouble(-90, 90), 0};
        double[] b = {
            a[0] + degrees * random.nextGaussian(), Math.clamp(a[1] + degrees * random.nextGaussian(), -90, 90), 3
        };
        Matrix tile = Matrix.zeros(1, 1);
        Kernel.matern(0.5, length, 5).spherical(0, 1).fill(Matrix.wrap(a, 1, 3), Matrix.wrap(b, 1, 3), tile);
        assertThat(-Math.log(tile.get(0, 0)))
                .isCloseTo(Math.hypot(chord(a, b) / length, 0.6), within(1e-14 + 1e-11 / length));
    }

    @Example
    void thereIsNoSeamAndEachPoleIsOnePlace() {
        Kernel rough = Kernel.matern(0.1, 1e-3).spherical(0, 1);
        for (double[] pair : new double[][] {
            {-180, 10, 180, 10}, {20, -5, 380, -5}, {-90, 0, 270, 0}, {3, 90, 170, 90}, {0, -90, 77, -90}
        }) {
            assertThat(rough.value(Arrays.copyOf(pair, 2), Arrays.copyOfRange(pair, 2, 4)))
                    .isEqualTo(rough.value(new double[2], new double[2]));
        }
    }

    @Property(tries = 10, seed = "2")
    void neighboursAreFoundByTheKernelsOwnDistance(@ForAll long seed) {
        var random = new SplittableRandom(seed);
        Matrix points = Matrix.wrap(random.doubles(6, -90, 90).toArray(), 2, 3);
        Kernel kernel = Kernel.matern(0.5, 4000, 70).spherical(2, 0);
        ScaledPoints scaled = ScaledPoints.of(kernel, points);
        double distance = IntStream.range(0, scaled.dimensions())
                .mapToDouble(d -> (scaled.coordinate(0, d) - scaled.coordinate(1, d)) * scaled.scales()[d])
                .reduce(0, Math::hypot);
        assertThat(Math.exp(-distance)).isCloseTo(kernel.value(points.row(0), points.row(1)), within(1e-13));
    }

    @Example
    void thePairHasOneLengthOrTwoEqualOnes() {
        List<String> names = List.of("lon", "day", "lat");
        Kernel kernel = Kernel.se(900, 30).spherical(0, 2);
        assertThat(kernel)
                .hasToString("se(length=[900, 30], sphere=[1, 3])")
                .isNotEqualTo(Kernel.se(900, 30).spherical(2, 0));
        assertThat(Kernel.parse("se(length=[900, 30, 900], sphere=[lon, lat])", names))
                .isEqualTo(kernel);
        assertThatThrownBy(() -> Kernel.parse("se(length=[900, 30, 800], sphere=[lon, lat])", names))
                .hasMessageContaining("share one length");
        assertThatThrownBy(() -> kernel.value(new double[] {10, 0, 120}, new double[3]))
                .hasMessageContaining("latitude 120.0");
        assertThatThrownBy(() -> Kernel.se(1, 2).rotated(1).spherical(0, 1)).hasMessageContaining("no angle");
    }
}
