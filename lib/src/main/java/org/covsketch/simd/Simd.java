package org.covsketch.simd;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Chooses once between the Vector API and the scalar version of the hot loops.
 *
 * <p>The loops of an interface {@code X} live in {@code ScalarX} and {@code PanamaX}. The latter is loaded by name, so
 * that the library runs without the incubator module.
 */
public final class Simd {
    /** Forces a vector width: 128, 256 or 512 bits, or 0 for the scalar loops. */
    static final String WIDTH_PROPERTY = "covsketch.vectorBits";

    private static final @Nullable String DECLINED = whyNotVectors();
    private static final int BITS =
            DECLINED == null ? create("Lanes", IntSupplier.class).getAsInt() : 0;

    private Simd() {}

    /** Returns the vector width in use, or 0 when the loops are scalar. */
    public static int bits() {
        return BITS;
    }

    /** Returns why the loops are scalar, and the remedy. */
    public static Optional<String> whyScalar() {
        return Optional.ofNullable(DECLINED);
    }

    static <T> T choose(Class<T> loops, Supplier<T> scalar) {
        return BITS == 0 ? scalar.get() : create("Panama" + loops.getSimpleName(), loops);
    }

    private static <T> T create(String name, Class<T> type) {
        try {
            return Class.forName(Simd.class.getPackageName() + "." + name)
                    .asSubclass(type)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot load the vector loops " + name, e);
        }
    }

    private static @Nullable String whyNotVectors() {
        if ("0".equals(System.getProperty(WIDTH_PROPERTY))) {
            return "the Vector API is turned off; remove -D" + WIDTH_PROPERTY + "=0";
        }
        if (!hasVectorModule()) {
            return "the Vector API is not loaded; start Java with --add-modules jdk.incubator.vector";
        }
        HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        if (vm == null || !compilesWithC2(vm)) {
            return "the Vector API is fast only under HotSpot's C2 compiler; use a JVM that has it turned on";
        }
        if (!flag(vm, "UseFMA", "false").equals("true")) {
            return "the vector loops need fused multiply-add; use a processor that has it";
        }
        if (Integer.parseInt(flag(vm, "MaxVectorSize", "0")) < 16) {
            return "vectors are narrower than 128 bits; raise -XX:MaxVectorSize";
        }
        return null;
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

    private static boolean compilesWithC2(HotSpotDiagnosticMXBean vm) {
        return flag(vm, "UseCompiler", "false").equals("true")
                && flag(vm, "TieredStopAtLevel", "4").equals("4")
                && flag(vm, "UseJVMCICompiler", "false").equals("false");
    }

    private static String flag(HotSpotDiagnosticMXBean vm, String name, String whenAbsent) {
        try {
            return vm.getVMOption(name).getValue();
        } catch (IllegalArgumentException absent) {
            return whenAbsent;
        }
    }
}
