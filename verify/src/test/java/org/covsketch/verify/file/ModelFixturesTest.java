package org.covsketch.verify.file;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.covsketch.gp.FamilyModel;
import org.covsketch.gp.Model;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Files that earlier releases wrote must go on giving the same predictions. */
class ModelFixturesTest {
    private static final Path FOLDER = Path.of("src/test/resources/models");

    @BeforeAll
    static void addMissingFixturesIfAsked() throws IOException {
        for (ModelKind kind : ModelKind.values()) {
            Path file = current(kind);
            if (Boolean.getBoolean("covsketch.addFixtures") && !Files.exists(file)) {
                Model model = kind.fit();
                Files.createDirectories(file.getParent());
                model.save(file);
                Files.write(
                        expected(file),
                        Arrays.stream(ModelKind.predictions(model))
                                .mapToObj(Double::toString)
                                .toList(),
                        CREATE_NEW);
            }
        }
    }

    static List<Path> fixtures() throws IOException {
        try (Stream<Path> files = Files.walk(FOLDER)) {
            return files.filter(file -> file.toString().endsWith(".model"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("fixtures")
    void predictsWhatItDidWhenItWasSaved(Path file) throws IOException {
        double[] expected = Files.readAllLines(expected(file)).stream()
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(ModelKind.predictions(Model.load(file))).containsExactly(expected, within(1e-9));
    }

    @ParameterizedTest
    @EnumSource
    void everyKindHasAFixtureOfTheCurrentVersion(ModelKind kind) throws IOException {
        assertThat(current(kind)).exists();
    }

    @ParameterizedTest
    @CsvSource({
        "v2_classes, 0.07354673145981766, 0.7098260143106584",
        "v3_classes, 0.09505069380265167, 0.7210495851057315"
    })
    void threeClassesHaveTheProbabilitiesThatTheyHad(String name, double first, double second) throws IOException {
        double[] probabilities = FamilyModel.load(FOLDER.resolveSibling("families/" + name + ".model"))
                .probabilities(new double[][] {{5.5}})[0];
        assertThat(probabilities).containsExactly(new double[] {first, second, 1 - first - second}, within(1e-9));
    }

    private static Path current(ModelKind kind) throws IOException {
        int version = Bytes.view(Bytes.of(ModelKind.EXACT.fit())).getInt(8);
        return FOLDER.resolve("v" + version, kind.name().toLowerCase(Locale.ROOT) + ".model");
    }

    private static Path expected(Path file) {
        return Path.of(file.toString().replace(".model", ".txt"));
    }
}
