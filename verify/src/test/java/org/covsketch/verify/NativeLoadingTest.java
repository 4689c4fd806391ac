package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.covsketch.testing.ChildJvm.NATIVE_ACCESS;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.covsketch.Backend;
import org.covsketch.inverse.Inverse;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.testing.ChildJvm;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bundled OpenBLAS loads wherever it can, and where it cannot the remedy given is one that works. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
@Tag("slow")
class NativeLoadingTest {
    private static final String NATIVE = "native: true";

    @TempDir
    Path cache;

    @TempDir
    Path temporary;

    private List<String> wrapper = List.of();

    @Test
    void nothingButGlibcComesFromTheSystem() throws Exception {
        List<String> report = run(NATIVE_ACCESS);
        assertThat(report).contains(NATIVE);
        assertThat(mapped(report, cache)).contains("libgfortran.so.5", "libopenblas.so.0", "libquadmath.so.0");
        assertThat(report)
                .filteredOn(line -> line.startsWith("/") && !line.startsWith(cache.toString()))
                .allMatch(line -> line.matches(".*/lib((c|m|dl|rt|pthread)\\.so\\.\\d|netlib\\w+\\.so \\(deleted\\))"));
    }

    @Test
    void aDamagedCacheIsRepaired() throws Exception {
        run(NATIVE_ACCESS);
        Path openBlas = cached("libopenblas.so.0"), fortran = cached("libgfortran.so.5");
        long size = Files.size(openBlas);
        byte[] whole = Files.readAllBytes(fortran);
        try (var truncated = new RandomAccessFile(openBlas.toFile(), "rw");
                var zeroed = new RandomAccessFile(fortran.toFile(), "rw")) {
            truncated.setLength(size / 2);
            zeroed.seek(4096);
            zeroed.write(new byte[1 << 16]);
        }
        assertThat(run(NATIVE_ACCESS)).contains(NATIVE);
        assertThat(openBlas).hasSize(size);
        assertThat(fortran).hasBinaryContent(whole);
    }

    @Test
    void withoutACacheItIsMappedOnceAndLeavesNoFile() throws Exception {
        Files.writeString(cache.resolve("covsketch"), "a file where the folder should be");
        List<String> report = run(NATIVE_ACCESS);
        assertThat(report).contains(NATIVE, "binding: netlib");
        assertThat(mapped(report, temporary)).containsOnlyOnce("libopenblas.so.0");
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    void eitherFolderServesWhenTheOtherIsMountedNoexec() throws Exception {
        mountNoexec(cache);
        assertThat(mapped(run(NATIVE_ACCESS), temporary)).contains("libopenblas.so.0");
        mountNoexec(temporary);
        List<String> withoutJni = run(NATIVE_ACCESS);
        assertThat(withoutJni).contains(NATIVE, "binding: panama");
        assertThat(mapped(withoutJni, cache)).contains("libopenblas.so.0");
        mountNoexec(cache, temporary);
        assertThat(run(NATIVE_ACCESS))
                .contains("native: false")
                .anyMatch(line ->
                        line.contains(cache.toString()) && line.contains("noexec") && line.contains("XDG_CACHE_HOME"));
    }

    @Test
    void deniedAccessNamesTheFlagThatGrantsIt() throws Exception {
        assertThat(run("--illegal-native-access=deny"))
                .contains("native: false")
                .anyMatch(line -> line.endsWith(NATIVE_ACCESS));
        assertThat(run("--illegal-native-access=deny", NATIVE_ACCESS, "-Dcovsketch.lapack=native"))
                .contains(NATIVE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -Dcovsketch.lapack=native    | -Dcovsketch.lapack=native is set, but native LAPACK did not load (native access
            -Dcovsketch.lapack=mkl       | -Dcovsketch.lapack must be auto, native or java, but is 'mkl'
            -Dcovsketch.vectorBits=wide  | -Dcovsketch.vectorBits must be 0, 128, 256 or 512, but is 'wide'
            """)
    void aSettingThatCannotBeMetFailsEveryFit(String setting, String message) throws Exception {
        assertThat(run("--illegal-native-access=deny", setting))
                .hasSize(Loader.FITS)
                .allMatch(line -> line.startsWith("refused: " + message));
    }

    private List<String> run(String... flags) throws IOException, InterruptedException {
        String[] all = Stream.concat(
                        Stream.of(flags), Stream.of("-Djava.io.tmpdir=" + temporary, "-XX:TieredStopAtLevel=1"))
                .toArray(String[]::new);
        return ChildJvm.run(wrapper, Map.of("XDG_CACHE_HOME", cache.toString()), Loader.class, all)
                .out()
                .lines()
                .toList();
    }

    /** The mounts are seen by the child alone. */
    private void mountNoexec(Path... folders) throws InterruptedException {
        String mounts = Stream.of(folders)
                .map(folder -> "mount -t tmpfs -o noexec none '" + folder + "' && ")
                .collect(Collectors.joining());
        wrapper = List.of("unshare", "--map-root-user", "--mount", "sh", "-c", mounts + "exec \"$@\"", "sh");
        boolean possible;
        try {
            possible = new ProcessBuilder(Stream.concat(wrapper.stream(), Stream.of("true"))
                                    .toList())
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException noSuchProgram) {
            possible = false;
        }
        assumeTrue(possible, "this user cannot have mounts of their own");
    }

    private Path cached(String name) throws IOException {
        try (Stream<Path> files = Files.walk(cache)) {
            return files.filter(file -> file.endsWith(name)).findAny().orElseThrow();
        }
    }

    private static List<String> mapped(List<String> report, Path folder) {
        return report.stream()
                .filter(line -> line.startsWith(folder.toString()))
                .map(line -> line.substring(line.lastIndexOf('/') + 1).replace(" (deleted)", ""))
                .toList();
    }

    /** Inverts a matrix, and prints the back end and the libraries that this brought in. */
    static final class Loader {
        static final int FITS = 2;

        private Loader() {}

        static void main() throws IOException {
            Set<String> before = libraries();
            int done = 0;
            for (int fit = 0; fit < FITS; fit++) {
                try {
                    Inverse.of(Covariance.of(Matrix.identity(3)), 1);
                    done++;
                } catch (IllegalArgumentException e) {
                    System.out.println("refused: " + e.getMessage());
                }
            }
            if (done > 0) {
                System.out.println("native: " + Backend.hasNativeLapack());
                System.out.println("binding: " + Backend.lapackBinding());
                Backend.slowdowns().forEach(System.out::println);
                libraries().stream().filter(file -> !before.contains(file)).forEach(System.out::println);
            }
        }

        private static Set<String> libraries() throws IOException {
            String jdk = Path.of(System.getProperty("java.home")).toRealPath().toString();
            return Files.readAllLines(Path.of("/proc/self/maps")).stream()
                    .filter(line -> line.contains(".so") && !line.contains(jdk))
                    .map(line -> line.substring(line.indexOf('/')))
                    .collect(Collectors.toCollection(TreeSet::new));
        }
    }
}
