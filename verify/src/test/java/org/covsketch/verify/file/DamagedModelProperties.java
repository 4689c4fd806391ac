package org.covsketch.verify.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DamagedModelProperties {
    private static final int[] AWKWARD = {
        0,
        1,
        2,
        3,
        4,
        5,
        6,
        7,
        23,
        25,
        -1,
        1 << 16,
        0x7FE00000,
        0x7FF00000,
        0xFFE00000,
        Integer.MAX_VALUE,
        Integer.MIN_VALUE
    };
    private static final Map<ModelKind, byte[]> FILES = new EnumMap<>(ModelKind.class);

    @Property(seed = "1", tries = 300)
    void anyChangedBitOrLostEndIsRefused(@ForAll ModelKind kind, @ForAll long seed) throws IOException {
        var random = new SplittableRandom(seed);
        byte[] flipped = file(kind), cut = Arrays.copyOf(flipped, random.nextInt(flipped.length));
        flipped[random.nextInt(flipped.length)] ^= (byte) (1 << random.nextInt(8));
        assertThatIllegalArgumentException().isThrownBy(() -> Bytes.load(flipped));
        assertThatIllegalArgumentException().isThrownBy(() -> Bytes.load(cut));
    }

    @Property(seed = "2", tries = 1500)
    void damageUnderAFreshChecksumGivesFinitePredictionsOrAClearError(@ForAll ModelKind kind, @ForAll long seed)
            throws IOException {
        byte[] damaged = Bytes.resealed(damage(file(kind), new SplittableRandom(seed)));
        try {
            assertThat(Arrays.stream(ModelKind.predictions(Bytes.load(damaged))))
                    .allMatch(Double::isFinite);
        } catch (IllegalArgumentException refusal) {
            assertThat(refusal).hasMessageFindingMatch("the model|is not finite at points|is beyond double precision");
        }
    }

    private static byte[] damage(byte[] file, RandomGenerator random) {
        int at = random.nextInt(12, file.length - 16);
        switch (random.nextInt(4)) {
            case 0 -> file[at] = (byte) random.nextInt();
            case 1 -> Bytes.view(file).putInt(at, AWKWARD[random.nextInt(AWKWARD.length)]);
            case 2 -> {
                // Sizes, kinds and indices are small numbers, and are rare among the bytes.
                int[] fields = IntStream.range(12, file.length - 16)
                        .filter(i -> Bytes.view(file).getInt(i) >>> 8 == 0)
                        .toArray();
                Bytes.view(file).putInt(fields[random.nextInt(fields.length)], AWKWARD[random.nextInt(AWKWARD.length)]);
            }
            default -> {
                int lost = random.nextInt(1, 17);
                System.arraycopy(file, at + lost, file, at, file.length - at - lost);
                return Arrays.copyOf(file, file.length - lost);
            }
        }
        return file;
    }

    private static byte[] file(ModelKind kind) throws IOException {
        byte[] file = FILES.get(kind);
        if (file == null) {
            file = Bytes.of(kind.fit());
            FILES.put(kind, file);
        }
        return file.clone();
    }
}
