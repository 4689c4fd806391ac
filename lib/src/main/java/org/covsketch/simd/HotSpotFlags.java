package org.covsketch.simd;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.jspecify.annotations.Nullable;

/** What the JVM's flags say of the Vector API. This class needs {@code jdk.management}, which a runtime may lack. */
final class HotSpotFlags {
    private HotSpotFlags() {}

    /** Returns why the vector loops would be slower than the scalar ones, and the remedy; null if they are fast. */
    static @Nullable String whyVectorsAreSlow() {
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

    /** Returns the bits of the widest vectors that the loops can use. Asking the Vector API would load some 150 classes. */
    static int widestVector() {
        HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        return Math.min(512, Byte.SIZE * Integer.highestOneBit(Integer.parseInt(flag(vm, "MaxVectorSize", "16"))));
    }

    /** Returns what this thread has allocated so far, or −1 if the JVM does not count that. */
    static long allocatedBytes() {
        return Threads.COUNTER == null ? -1 : Threads.COUNTER.getCurrentThreadAllocatedBytes();
    }

    /** Found once and late, since the search allocates and loads classes. */
    private static final class Threads {
        static final @Nullable ThreadMXBean COUNTER =
                ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads
                                && threads.isThreadAllocatedMemorySupported()
                        ? threads
                        : null;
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
