package org.covsketch.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.launcher.JavaModuleOptions;
import org.covsketch.gp.Model;
import org.covsketch.testing.Manual;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the Java example of the manual's page on Spark, which must print what the page says. */
class ManualExampleTest {
    private static final String PAGE = "spark.md";
    private static final List<String> PACKAGES =
            List.of("java.nio.file", "org.apache.spark.ml.feature", "org.apache.spark.sql", "org.covsketch.spark");

    @Test
    void runsAsPrinted(@TempDir Path folder) throws IOException, InterruptedException {
        // What spark-submit would supply.
        List<String> flags = new ArrayList<>(List.of(JavaModuleOptions.defaultModuleOptionArray()));
        flags.addAll(List.of("-Dspark.master=local[2]", "-Dspark.ui.enabled=false", "-Dspark.driver.host=127.0.0.1"));

        String printed = Manual.runJava(PACKAGES, String.join("", Manual.blocks(PAGE, "java")), folder, flags);

        assertThat(printed).isEqualToNormalizingNewlines(String.join("", Manual.blocks(PAGE, "output")));
        assertThat(folder.resolve("prices")).isNotEmptyDirectory();
        assertThat(Model.load(folder.resolve("prices.model")).attributes().get("schema"))
                .contains("area", "age", "distance", "price");
    }
}
