package org.covsketch.verify;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ludovic.netlib.blas.NativeBLAS;
import dev.ludovic.netlib.lapack.NativeLAPACK;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.SymbolLookup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.covsketch.Backend;
import org.covsketch.lapack.Lapack;
import org.covsketch.testing.ChildJvm;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A host uses netlib on a threaded OpenBLAS of its own, which has the same name as ours. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
@Tag("slow")
class HostBlasTest {
    private static final String OPENBLAS = "libopenblas.so.0";
    private static final String BLAS_NAME = "-Ddev.ludovic.netlib.blas.nativeLib=" + OPENBLAS;
    private static final String LAPACK_NAME = "-Ddev.ludovic.netlib.lapack.nativeLib=" + OPENBLAS;

    @TempDir
    static Path hosts;

    @BeforeAll
    static void installTheHostsLibrary() throws IOException {
        assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "OpenBLAS takes no more threads than processors");
        for (String name : List.of(OPENBLAS, "libgfortran.so.5", "libquadmath.so.0")) {
            try (InputStream in = ClassLoader.getSystemResourceAsStream("org/bytedeco/openblas/linux-x86_64/" + name)) {
                Files.copy(in, hosts.resolve(name));
            }
        }
    }

    /** A preloaded library's symbols are global, as JavaCPP makes them too. */
    @ParameterizedTest
    @CsvSource({"host, false", "guest, false", "host, true"})
    void neitherChangesTheOther(String first, boolean preloaded) throws Exception {
        assertThat(run(preloaded, "-Dfirst=" + first, BLAS_NAME, LAPACK_NAME))
                .containsExactly(
                        "host's threads: 2",
                        "our threads: 1",
                        "ours is the host's: false",
                        "same properties: true",
                        "netlib");
    }

    @Test
    void aPathThatTheUserGivesServesBoth() throws Exception {
        String path = ".nativeLibPath=" + hosts.resolve(OPENBLAS);
        assertThat(run(false, "-Dfirst=host", "-Ddev.ludovic.netlib.blas" + path, "-Ddev.ludovic.netlib.lapack" + path))
                .containsExactly(
                        "host's threads: 1",
                        "our threads: 1",
                        "ours is the host's: true",
                        "same properties: true",
                        "netlib");
    }

    @Test
    void withoutABundledLibraryNetlibsChoiceServesAsItIs() throws Exception {
        String classPathWithoutOpenBlas =
                System.getProperty("java.class.path").replaceAll("[^:]*bytedeco[^:]*", "absent");
        assertThat(run(false, "-Dfirst=guest", BLAS_NAME, LAPACK_NAME, "-cp", classPathWithoutOpenBlas))
                .containsExactly(
                        "host's threads: 2",
                        "our threads: 2",
                        "ours is the host's: true",
                        "same properties: true",
                        "netlib");
    }

    private static List<String> run(boolean preloaded, String... flags) throws Exception {
        Map<String, String> variables =
                new HashMap<>(Map.of("OPENBLAS_NUM_THREADS", "2", "LD_LIBRARY_PATH", hosts.toString()));
        if (preloaded) {
            variables.put("LD_PRELOAD", hosts.resolve(OPENBLAS).toString());
        }
        return ChildJvm.run(List.of(), variables, Host.class, flags)
                .out()
                .lines()
                .toList();
    }

    @SuppressWarnings("restricted") // It asks each library for its thread count.
    static final class Host {
        private Host() {}

        static void main() throws Throwable {
            boolean hostFirst = System.getProperty("first").equals("host");
            if (hostFirst) {
                startTheHosts();
            }
            var before = (Properties) System.getProperties().clone();
            var _ = Backend.openBlasCore();
            boolean same = before.equals(System.getProperties());
            startTheHosts();
            System.out.println("host's threads: " + threads(SymbolLookup.libraryLookup(OPENBLAS, Arena.global())));
            System.out.println(
                    "our threads: " + threads(Lapack.openBlas().orElseThrow().symbols()));
            System.out.println(
                    "ours is the host's: " + !Lapack.library().orElseThrow().contains("covsketch/openblas-"));
            System.out.println("same properties: " + same);
            System.out.println(Backend.lapackBinding());
        }

        private static void startTheHosts() {
            NativeBLAS.getInstance();
            NativeLAPACK.getInstance();
        }

        private static int threads(SymbolLookup library) throws Throwable {
            return (int) Linker.nativeLinker()
                    .downcallHandle(library.findOrThrow("openblas_get_num_threads"), FunctionDescriptor.of(JAVA_INT))
                    .invokeExact();
        }
    }
}
