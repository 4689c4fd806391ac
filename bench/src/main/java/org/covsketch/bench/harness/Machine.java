package org.covsketch.bench.harness;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.covsketch.lapack.Lapack;
import org.covsketch.simd.Simd;

/** The hardware and software that figures were measured on. */
public final class Machine {
    private Machine() {}

    /** Returns one line, which names no host, user or path. */
    public static String describe() {
        long memory =
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
        return String.join(
                ", ",
                field(Path.of("/proc/cpuinfo"), "model name").orElse("an unnamed processor"),
                Runtime.getRuntime().availableProcessors() + " processors",
                Math.round(memory / 0x1p30) + " GiB",
                Simd.bits() + "-bit vectors",
                System.getProperty("os.name") + " " + System.getProperty("os.arch"),
                System.getProperty("java.vendor") + " JDK " + Runtime.version(),
                Lapack.openBlas().map(blas -> "OpenBLAS core " + blas.core()).orElse("no OpenBLAS"));
    }

    /** Reads "name: value" from one of Linux's status files; empty elsewhere, or when its process has ended. */
    static Optional<String> field(Path file, String name) {
        try {
            return Files.readAllLines(file).stream()
                    .filter(line -> line.startsWith(name))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst();
        } catch (IOException absent) {
            return Optional.empty();
        }
    }
}
