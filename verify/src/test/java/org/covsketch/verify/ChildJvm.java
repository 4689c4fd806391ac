package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs a class of the tests in a JVM of its own, for what only start-up flags can change. */
record ChildJvm(String out, String err) {
    static final String VECTORS = "--add-modules=jdk.incubator.vector";
    static final String NATIVE_ACCESS = "--enable-native-access=ALL-UNNAMED";

    static ChildJvm run(Class<?> main, String... flags) throws IOException, InterruptedException {
        return run(
                List.of(),
                Map.of(),
                main,
                Stream.concat(Stream.of(NATIVE_ACCESS), Stream.of(flags)).toArray(String[]::new));
    }

    /** Runs Java with these flags alone and these variables added, as the last arguments of any wrapping command. */
    static ChildJvm run(List<String> wrapper, Map<String, String> variables, Class<?> main, String... flags)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(wrapper);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(flags));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        Path out = Files.createTempFile("child", ".out"), err = Files.createTempFile("child", ".err");
        try {
            var builder = new ProcessBuilder(command);
            builder.environment().putAll(variables);
            int status = builder.redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start()
                    .waitFor();
            assertThat(status).as(Files.readString(err)).isZero();
            return new ChildJvm(Files.readString(out), Files.readString(err));
        } finally {
            Files.delete(out);
            Files.delete(err);
        }
    }
}
