package org.covsketch.cli.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class NumbersProperties {
    @Property(tries = 20_000, seed = "1")
    void decimalsOfAnyLengthRoundAsJavaRoundsThem(
            @ForAll long seed, @ForAll @IntRange(max = 63) int shift, @ForAll @IntRange(max = 19) int decimals) {
        long digits = new SplittableRandom(seed).nextLong() >> shift;
        String text = BigDecimal.valueOf(digits, decimals).toPlainString();
        double expected = Double.parseDouble(text);
        assertThat(Numbers.POINT.parse(text)).as(text).isEqualTo(expected);
        assertThat(Numbers.COMMA.parse(text.replace('.', ','))).as(text).isEqualTo(expected);
    }
}
