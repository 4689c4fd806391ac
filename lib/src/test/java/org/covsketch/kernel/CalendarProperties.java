package org.covsketch.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.SplittableRandom;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.covsketch.matrix.Matrix;

class CalendarProperties {
    @Property(tries = 300, seed = "1")
    void aPeriodWithAUnitCountsElapsedTime(@ForAll long seed) {
        var random = new SplittableRandom(seed);
        LocalDateTime origin = LocalDateTime.of(1850, 1, 1, 0, 0);
        LocalDateTime a = origin.plusSeconds(random.nextLong(9_000_000_000L)),
                b = origin.plusSeconds(random.nextLong(9_000_000_000L));
        double sine = Math.sin(Math.PI * (Duration.between(a, b).toSeconds() % 86_400) / 86_400);
        Matrix tile = Matrix.zeros(1, 1);
        Kernel.periodic(1, Duration.ofDays(1))
                .fill(
                        Matrix.wrap(new double[] {CalendarYears.of(a)}),
                        Matrix.wrap(new double[] {CalendarYears.of(b)}),
                        tile);
        assertThat(tile.get(0, 0)).isCloseTo(Math.exp(-2 * sine * sine), within(1e-9));
        assertThat(CalendarYears.toDate(CalendarYears.of(a))).isEqualTo(a);
    }

    @Example
    void theExpressionShowsTheUnit() {
        assertThat(Kernel.periodic(1, Duration.ofDays(7)).fixed("period"))
                .hasToString("periodic(length=1, period=fixed(7d))")
                .isEqualTo(Kernel.parse("periodic(period=fixed(7 days))"));
        assertThat(Kernel.parse("periodic(period=1year)")).isNotEqualTo(Kernel.parse("periodic(period=1)"));
        assertThatThrownBy(() -> Kernel.parse("se(length=3d)")).hasMessageContaining("only a period takes a unit");
        assertThatThrownBy(() -> Kernel.parse("periodic(period=3m)")).hasMessageContaining("min, h, d");
    }
}
