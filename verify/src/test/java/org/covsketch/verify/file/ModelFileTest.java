package org.covsketch.verify.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.covsketch.verify.file.ModelKind.POINTS;
import static org.covsketch.verify.file.ModelKind.predictions;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.covsketch.Options;
import org.covsketch.gp.Model;
import org.covsketch.kernel.Kernel;
import org.covsketch.testing.ChildJvm;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class ModelFileTest {
    private static final Kernel ROUGH = Kernel.matern(0.5, 0.3);

    @ParameterizedTest
    @EnumSource
    void aLoadedModelIsTheOneThatWasSaved(ModelKind kind, @TempDir Path folder) throws IOException {
        Model model = kind.fit();
        Path file = folder.resolve("a.model");
        model.save(file);
        Model loaded = Model.load(file);

        assertThat(predictions(loaded)).containsExactly(predictions(model));
        assertThat(loaded.covariance(POINTS).data())
                .containsExactly(model.covariance(POINTS).data());
        assertThat(loaded.kernel()).isEqualTo(model.kernel());
        assertThat(loaded.attributes()).isEqualTo(Map.of("inputs", "größe, 温度"));
        assertThat(file).hasBinaryContent(Bytes.of(loaded));
    }

    static Stream<Model> largeModels() {
        return Stream.of(
                ModelKind.fit(ROUGH, 2100, ModelKind.EXACT.options),
                ModelKind.fit(ROUGH, 9000, ModelKind.RPCHOLESKY_NEIGHBORS.options.withRank(128)));
    }

    @ParameterizedTest
    @MethodSource("largeModels")
    void aMappedModelOutlivesTheReplacementOfItsFile(Model model, @TempDir Path folder) throws IOException {
        Path file = folder.resolve("a.model");
        model.save(file);
        Model loaded = Model.load(file);
        loaded.save(file);
        assertThat(Files.size(file)).isGreaterThan(1 << 23);
        assertThat(predictions(Model.load(file))).containsExactly(predictions(model));
        ModelKind.KNOTS.fit().save(file);
        assertThat(predictions(loaded)).containsExactly(predictions(model));
    }

    static Stream<Model> modelsOfOver64Megabytes() {
        return Stream.<Supplier<Model>>of(
                        () -> ModelKind.fit(ROUGH, 6000, ModelKind.EXACT.options),
                        () -> ModelKind.fit(ROUGH, 80_000, ModelKind.RPCHOLESKY_NEIGHBORS.options.withRank(200)),
                        () -> ModelKind.fit(ROUGH, 16_000, ModelKind.SKETCH_GAUSSIAN.options.withRank(800)))
                .map(Supplier::get);
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("modelsOfOver64Megabytes")
    void aNewJvmPredictsInAHeapSmallerThanTheModel(Model model, @TempDir Path folder) throws Exception {
        Path file = folder.resolve("a.model");
        model.save(file);
        assertThat(Files.size(file)).isGreaterThan(96L << 20);
        String printed = ChildJvm.run(List.of(), Map.of(), Predict.class, "-Xmx96m", "-Dmodel=" + file)
                .out();

        assertThat(printed.lines().mapToDouble(Double::parseDouble).toArray())
                .containsExactly(predictions(model), within(1e-9));
    }

    static final class Predict {
        private Predict() {}

        static void main() throws IOException {
            Arrays.stream(predictions(Model.load(Path.of(System.getProperty("model")))))
                    .forEach(System.out::println);
        }
    }

    @Test
    void aKernelOfTheCallersIsRefusedByNameAndNothingIsWritten(@TempDir Path folder) throws IOException {
        record Triangle() implements Kernel {
            @Override
            public double value(double[] x, double[] y) {
                return Math.max(0, 1 - Math.abs(x[0] - y[0]));
            }
        }
        Path file = Files.writeString(folder.resolve("a.model"), "earlier");
        for (Kernel kernel : List.of(new Triangle(), new Triangle().plus(ROUGH))) {
            Model model = ModelKind.fit(kernel, 10, ModelKind.EXACT.options);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> model.save(file))
                    .withMessageContaining("Triangle");
        }
        assertThat(file).hasContent("earlier");
        assertThat(folder.toFile().list()).containsExactly("a.model");
    }

    @Test
    void anInterruptedSaveLeavesTheEarlierFile(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("a.model"), "earlier");
        Model model = ModelKind.EXACT.fit();
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> model.save(file)).isInstanceOf(IOException.class);
        } finally {
            Thread.interrupted();
        }
        assertThat(file).hasContent("earlier");
        assertThat(folder.toFile().list()).containsExactly("a.model");
    }

    @Test
    void eachRefusalNamesItsCause() throws IOException {
        byte[] whole = Bytes.of(ModelKind.EXACT.fit()),
                altered = whole.clone(),
                newer = whole.clone(),
                huge = whole.clone();
        altered[whole.length / 2]++;
        Bytes.view(newer).putInt(8, 1000);
        Bytes.view(huge).putInt(16, 1 << 25);

        assertRefused(new byte[0], "empty");
        assertRefused("x,y\n1,2\n3,4\n".getBytes(StandardCharsets.UTF_8), "not a covsketch model");
        assertRefused(Arrays.copyOf(whole, whole.length - 100), "truncated");
        assertRefused(altered, "checksum");
        assertRefused(newer, "format version 1000");
        assertRefused(Bytes.resealed(huge), "ends inside the kernel");
    }

    @Test
    void aLoadedModelReportsToTheGivenListener(@TempDir Path folder) throws IOException {
        List<String> stages = new ArrayList<>();
        ModelKind.KNOTS.fit().save(folder.resolve("a.model"));
        Model.load(folder.resolve("a.model"), Options.defaults().withProgress((stage, _) -> stages.add(stage)))
                .predict(POINTS);
        assertThat(stages).containsOnly("loading", "predicting");
    }

    private static void assertRefused(byte[] file, String cause) {
        assertThatIllegalArgumentException().isThrownBy(() -> Bytes.load(file)).withMessageContaining(cause);
    }
}
