package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.Backend;
import org.covsketch.Sketch;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prediction;
import org.covsketch.kernel.Kernel;
import org.covsketch.testing.ChildJvm;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every back end gives the results of the fast one, to rounding. */
class BackendsTest {
    @ParameterizedTest
    @CsvSource({
        "-Dunused, -Dunused, 0 true, --add-modules jdk.incubator.vector",
        ChildJvm.VECTORS + ", -Dcovsketch.vectorBits=128, 128 true, ''",
        ChildJvm.VECTORS + ", --limit-modules=java.base, 0 true, jdk.management",
        ChildJvm.VECTORS + ", -Dcovsketch.binding=panama, true, ''",
        "-Dunused, -Dcovsketch.lapack=java, 0 false, native LAPACK",
        ChildJvm.VECTORS + ", -Ddev.ludovic.netlib.lapack.nativeLibPath=/absent.so, false, nativeLibPath"
    })
    @Tag("slow")
    void itAgreesAndWarnsOnce(String module, String flag, String backend, String warning) throws Exception {
        assertThat(Backend.slowdowns()).isEmpty();
        ChildJvm child = ChildJvm.run(Fits.class, module, flag);
        assertThat(child.out().lines().findFirst().orElseThrow()).endsWith(backend);
        assertThat(child.out().lines().skip(1).mapToDouble(Double::parseDouble).toArray())
                .containsExactly(Fits.results(), within(1e-7));
        List<String> warnings = child.err()
                .lines()
                .filter(line -> line.startsWith("WARNING") && !line.contains("incubator modules"))
                .toList();
        assertThat(warnings).hasSize(warning.isEmpty() ? 0 : 1).allMatch(line -> line.contains(warning));
    }

    static final class Fits {
        private Fits() {}

        static void main() {
            System.out.println(Backend.vectorBits() + " " + Backend.hasNativeLapack());
            Arrays.stream(results()).forEach(System.out::println);
        }

        static double[] results() {
            List<Sketch> sketches = List.of(Sketch.values());
            List<Solvers.Choice> choices = Solvers.all().toList();
            return IntStream.range(0, choices.size())
                    .boxed()
                    .flatMapToDouble(i -> {
                        var problem = new Case(61 + 19 * i, 1 + i % 4, Kernel.matern(0.5 + i % 3, 0.4), 0.05, false, i);
                        GaussianProcess process = problem.fit(choices.get(i)
                                .atRank(53)
                                .withSketch(sketches.get(i % sketches.size()))
                                .withNeighbors(9));
                        Prediction prediction = process.predict(problem.newPoints());
                        return Stream.of(prediction.mean(), prediction.sd(), new double[] {process.logLikelihood()})
                                .flatMapToDouble(Arrays::stream);
                    })
                    .toArray();
        }
    }
}
