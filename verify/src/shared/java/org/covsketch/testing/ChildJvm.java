package org.covsketch.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs a program in a JVM of its own, on the tests' class path, for what only start-up can change. It must succeed. */
public record ChildJvm(String out, String err) {
    public static final String VECTORS = "--add-modules=jdk.incubator.vector";
    public static final String NATIVE_ACCESS = "--enable-native-access=ALL-UNNAMED";

    public static ChildJvm run(Class<?> main, String... flags) throws IOException, InterruptedException {
        return run(
                List.of(),
                Map.of(),
                main,
                Stream.concat(Stream.of(NATIVE_ACCESS), Stream.of(flags)).toArray(String[]::new));
    }

    /** Runs Java with these flags alone and these variables added, as the last arguments of any wrapping command. */
    public static ChildJvm run(List<String> wrapper, Map<String, String> variables, Class<?> main, String... flags)
            throws IOException, InterruptedException {
        var builder = java(wrapper, List.of(flags), main.getName());
        builder.environment().putAll(variables);
        return await(builder);
    }

    /** Compiles a source file and runs it in its own folder, with these flags alone. */
    static ChildJvm run(Path source, List<String> flags) throws IOException, InterruptedException {
        return await(java(List.of(), flags, source.toString())
                .directory(source.getParent().toFile()));
    }

    private static ProcessBuilder java(List<String> wrapper, List<String> flags, String program) {
        List<String> command = new ArrayList<>(wrapper);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-cp", System.getProperty("java.class.path")));
        command.addAll(flags);
        command.add(program);
        return new ProcessBuilder(command);
    }

    private static ChildJvm await(ProcessBuilder builder) throws IOException, InterruptedException {
        Path out = Files.createTempFile("child", ".out"), err = Files.createTempFile("child", ".err");
        try {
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
