package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.covsketch.Backend;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.testing.ChildJvm;
import org.covsketch.testing.PublicData;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** LAPACK is called through dev.ludovic.netlib, on the bundled OpenBLAS. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class NetlibTest {
    /** The JVM logs a JNI method when it is first called. */
    @Test
    @Tag("slow")
    void theDefaultFitOfAbaloneCallsItsCholesky(@TempDir Path cache) throws Exception {
        String data = "-Ddata=" + PublicData.file("abalone.csv");
        ChildJvm child = ChildJvm.run(
                List.of(),
                Map.of("XDG_CACHE_HOME", cache.toString()),
                Abalone.class,
                ChildJvm.NATIVE_ACCESS,
                ChildJvm.VECTORS,
                "-Xlog:jni+resolve=debug",
                data);
        assertThat(child.out())
                .contains("dev.ludovic.netlib.lapack.JNILAPACK.dpotrfK", "dev.ludovic.netlib.blas.JNIBLAS.dtrsmK");
        assertThat(child.out().lines().filter(line -> line.matches("/.*/lib(open)?(blas|lapack)[^/]*")))
                .singleElement()
                .matches(library -> library.startsWith(cache.toString()));
        assertThat(child.err().lines()).allMatch(line -> line.contains("incubator modules"));
    }

    @Test
    void anOlderNetlibOfTheHostsIsLeftAlone(@TempDir Path folder) throws Exception {
        Path pom = Files.createDirectories(folder.resolve("META-INF/maven/dev.ludovic.netlib/lapack"));
        Files.writeString(pom.resolve("pom.properties"), "version=3.0.4");
        ChildJvm child = ChildJvm.run(Binding.class, "-cp", folder + ":" + System.getProperty("java.class.path"));
        assertThat(child.out()).isEqualTo("true panama");
        assertThat(child.err()).isEmpty();
    }

    static final class Abalone {
        private Abalone() {}

        static void main() throws IOException {
            double[][] rows = Files.readAllLines(Path.of(System.getProperty("data"))).stream()
                    .skip(1)
                    .map(line -> Arrays.stream(line.split(",", -1))
                            .skip(1)
                            .mapToDouble(Double::parseDouble)
                            .toArray())
                    .toArray(double[][]::new);
            var _ = GaussianProcess.fit(
                    Arrays.stream(rows).map(row -> Arrays.copyOf(row, 7)).toArray(double[][]::new),
                    Arrays.stream(rows).mapToDouble(row -> row[7]).toArray());
            Files.readAllLines(Path.of("/proc/self/maps")).stream()
                    .filter(line -> line.contains("/"))
                    .map(line -> line.substring(line.indexOf('/')))
                    .distinct()
                    .forEach(System.out::println);
        }
    }

    static final class Binding {
        private Binding() {}

        static void main() {
            System.out.print(Backend.hasNativeLapack() + " " + Backend.lapackBinding());
        }
    }
}
