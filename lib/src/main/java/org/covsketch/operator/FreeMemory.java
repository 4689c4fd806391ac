package org.covsketch.operator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads how much memory Linux would still give this process. Cached files count as free, since they are evicted. */
final class FreeMemory {
    private FreeMemory() {}

    /** Returns the least that the machine and the process's control groups have left, or +∞ where nothing tells. */
    static double under(Path root) {
        double free = 1024 * number(root.resolve("proc/meminfo"), "MemAvailable:", Double.POSITIVE_INFINITY);
        for (String line : lines(root.resolve("proc/self/cgroup"))) {
            String[] fields = line.split(":/?", 3);
            boolean unified = fields.length == 3 && fields[1].isEmpty();
            if (unified || (fields.length == 3 && fields[1].contains("memory"))) {
                Path top = root.resolve(unified ? "sys/fs/cgroup" : "sys/fs/cgroup/memory");
                // A limit may be set on any enclosing group, and in a container only the top one is visible.
                for (Path group = top.resolve(fields[2]);
                        group != null && group.startsWith(top);
                        group = group.getParent()) {
                    free = Math.min(free, unified ? leftInVersion2(group) : leftInVersion1(group));
                }
            }
        }
        return Math.max(0, free);
    }

    /** Past {@code memory.high} the kernel kills nothing, but slows the process to a crawl. */
    private static double leftInVersion2(Path group) {
        return Math.min(limit(group, "memory.max"), limit(group, "memory.high"))
                - inUse(group, "memory.current", "inactive_file ");
    }

    private static double leftInVersion1(Path group) {
        return limit(group, "memory.limit_in_bytes") - inUse(group, "memory.usage_in_bytes", "total_inactive_file ");
    }

    private static double limit(Path group, String file) {
        return number(group.resolve(file), "", Double.POSITIVE_INFINITY);
    }

    private static double inUse(Path group, String file, String cached) {
        return number(group.resolve(file), "", 0) - number(group.resolve("memory.stat"), cached, 0);
    }

    private static double number(Path file, String label, double whenAbsent) {
        for (String line : lines(file)) {
            String digits = line.startsWith(label) ? line.replaceAll("\\D", "") : "";
            if (!digits.isEmpty()) {
                return Double.parseDouble(digits);
            }
        }
        return whenAbsent;
    }

    private static List<String> lines(Path file) {
        try {
            return Files.readAllLines(file);
        } catch (IOException absent) {
            return List.of();
        }
    }
}
