package org.covsketch.testing;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The code in the pages of the manual, and the example files that it reads. */
public final class Manual {
    private static final Path DOCS = Path.of("../docs"), EXAMPLES = Path.of("../examples");

    private Manual() {}

    public static List<String> pages() throws IOException {
        return names(DOCS).stream().filter(name -> name.endsWith(".md")).toList();
    }

    /** Returns the text of the page's fenced blocks in that language. */
    public static List<String> blocks(String page, String language) {
        try {
            return blocksIn(Files.readString(DOCS.resolve(page)), language);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<String> blocksIn(String markdown, String language) {
        return Pattern.compile("(?ms)^```" + language + "\\R(.*?)^```")
                .matcher(markdown)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    public static void copyExamples(Path folder) throws IOException {
        for (String name : names(EXAMPLES)) {
            Files.copy(EXAMPLES.resolve(name), folder.resolve(name));
        }
    }

    /** Runs the statements as a program beside a copy of the examples, and returns what it prints. */
    public static String runJava(List<String> packages, String statements, Path folder, List<String> flags)
            throws IOException, InterruptedException {
        copyExamples(folder);
        String imports =
                packages.stream().map(name -> "import " + name + ".*;\n").collect(joining());
        Path source = Files.writeString(
                folder.resolve("Example.java"), imports + "void main() throws Exception {\n" + statements + "}\n");
        List<String> all = new ArrayList<>(List.of(ChildJvm.VECTORS, ChildJvm.NATIVE_ACCESS));
        all.addAll(flags);
        return ChildJvm.run(source, all).out();
    }

    private static List<String> names(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }
}
