package org.covsketch.operator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FreeMemoryTest {
    @TempDir
    Path root;

    @Test
    void isUnlimitedWhereNothingTells() {
        assertThat(FreeMemory.under(root)).isInfinite();
    }

    @Test
    void isTheLeastThatTheMachineAndTheEnclosingGroupsLeave() throws IOException {
        write("proc/meminfo", "MemTotal: 99 kB\nMemAvailable:   8 kB\n");
        write("proc/self/cgroup", "0::/pod/app\n");
        write("sys/fs/cgroup/pod/app/memory.max", "max\n");
        assertThat(FreeMemory.under(root)).isEqualTo(8192);
        write("sys/fs/cgroup/pod/memory.max", "5000\n");
        write("sys/fs/cgroup/pod/memory.current", "4000\n");
        write("sys/fs/cgroup/pod/memory.stat", "active_file 7\ninactive_file 300\n");
        assertThat(FreeMemory.under(root)).isEqualTo(1300);
        write("sys/fs/cgroup/pod/memory.high", "4500\n");
        assertThat(FreeMemory.under(root)).isEqualTo(800);
    }

    @ParameterizedTest
    @CsvSource({"600, 50", "600, 550", "250, 10", "900, 100", "2000, 100"})
    void heldMemoryFitsBesideAFullHeap(long mostHeap, long usedHeap) {
        long limit = 1000, held = HeldMemory.allowance((double) (limit - usedHeap), mostHeap, usedHeap);
        long room = Math.max(0, limit - mostHeap);
        assertThat(held).isBetween(Math.min(mostHeap, room / 2), room);
    }

    @Test
    void readsTheOlderControlGroupsFromInsideAContainer() throws IOException {
        write("proc/self/cgroup", "5:cpu,cpuacct:/docker/abc\n4:memory:/docker/abc\n");
        write("sys/fs/cgroup/memory/memory.limit_in_bytes", "900\n");
        write("sys/fs/cgroup/memory/memory.usage_in_bytes", "250\n");
        assertThat(FreeMemory.under(root)).isEqualTo(650);
    }

    private void write(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        Files.writeString(root.resolve(name), text);
    }
}
