package org.covsketch.simd;

import java.lang.module.ModuleFinder;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Chooses once between the Vector API and the scalar version of the hot loops.
 *
 * <p>The loops of an interface {@code X} live in {@code ScalarX} and {@code PanamaX}. The latter is loaded by name, so
 * that the library runs without the incubator module. For the loops that small problems need, {@code TieredX} starts on the former.
 */
public final class Simd {
    /** Forces a vector width: 128, 256 or 512 bits, or 0 for the scalar loops. */
    static final String WIDTH_PROPERTY = "covsketch.vectorBits";

    private static final String MANAGEMENT = "jdk.management";

    private static final @Nullable String WIDTH = System.getProperty(WIDTH_PROPERTY);
    private static final boolean WIDTH_IS_VALID =
            WIDTH == null || List.of("0", "128", "256", "512").contains(WIDTH);
    private static final @Nullable String DECLINED = whyNotVectors();
    private static final int BITS = WIDTH_IS_VALID && DECLINED == null
            ? (WIDTH == null ? HotSpotFlags.widestVector() : Integer.parseInt(WIDTH))
            : 0;

    private Simd() {}

    /** Returns the vector width in use, or 0 when the loops are scalar. */
    public static int bits() {
        return BITS;
    }

    /** Returns why the loops are scalar, and the remedy. Throws {@link IllegalArgumentException} for an unknown width. */
    public static Optional<String> whyScalar() {
        if (!WIDTH_IS_VALID) {
            throw new IllegalArgumentException(
                    "-D" + WIDTH_PROPERTY + " must be 0, 128, 256 or 512, but is '" + WIDTH + "'");
        }
        return Optional.ofNullable(DECLINED);
    }

    static <T> T choose(Class<T> loops, Supplier<T> scalar) {
        return BITS == 0 ? scalar.get() : vector(loops);
    }

    /** Returns new vector loops. */
    static <T> T vector(Class<T> type) {
        String name = "Panama".concat(type.getSimpleName());
        try {
            return Class.forName(Simd.class.getPackageName().concat(".").concat(name))
                    .asSubclass(type)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot load the vector loops " + name, e);
        }
    }

    private static @Nullable String whyNotVectors() {
        if ("0".equals(WIDTH)) {
            return "the Vector API is turned off; remove -D" + WIDTH_PROPERTY + "=0";
        }
        if (!hasVectorModule()) {
            return "the Vector API is not loaded; " + remedyFor("jdk.incubator.vector");
        }
        if (ModuleLayer.boot().findModule(MANAGEMENT).isEmpty()) {
            return "the vector loops are off, since only " + MANAGEMENT + " tells whether they would be fast; "
                    + remedyFor(MANAGEMENT);
        }
        return HotSpotFlags.whyVectorsAreSlow();
    }

    private static String remedyFor(String module) {
        return ModuleFinder.ofSystem().find(module).isPresent()
                ? "start Java with --add-modules " + module
                : "use a Java runtime that has the module " + module;
    }

    /** Asks for a class, because the module may have been loaded after the boot layer was made. */
    private static boolean hasVectorModule() {
        try {
            Class.forName("jdk.incubator.vector.Vector", false, Simd.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException absent) {
            return false;
        }
    }
}
