package org.covsketch.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A short run of the usual commands, from which the launcher has Java make its ahead-of-time cache. */
public final class Rehearsal {
    private static final int ROWS = 150;
    private static final List<String> COMMANDS = List.of(
            "fit @table.csv --test @table.csv --predictions @predicted.csv --threads 2 --json",
            "fit @table.csv --holdout 0.1 --rank 16 --residual neighbors --model @fit.model",
            "fit @table.csv --inputs a",
            "fit @table.csv --metric full --noise-model varying --likelihood neighbors",
            "fit @series.csv",
            "predict @fit.model @table.csv --output @predicted.csv",
            "invert --points @table.csv --kernel se --noise 0.1 --rank 16 --rhs @table.csv --output @x.npy",
            "invert --points @table.csv --kernel matern(nu=0.5) --noise 0.01 --residual neighbors --product held --rhs @table.csv --estimate-log-det",
            "info");

    private Rehearsal() {}

    /** Takes a folder to work in, and exits with the worst status of the commands. */
    public static void main(String[] arguments) throws IOException {
        Main.trimParser();
        System.exit(run(Path.of(arguments[0])));
    }

    static int run(Path folder) throws IOException {
        var random = new SplittableRandom(1);
        Files.writeString(
                folder.resolve("table.csv"),
                Stream.generate(() -> random.doubles(2).toArray())
                        .limit(ROWS)
                        .map(x -> x[0] + "," + x[1] + "," + (x[0] * x[1] + 0.1 * random.nextGaussian()))
                        .collect(Collectors.joining("\n", "a,b,y\n", "\n")));
        Files.writeString(
                folder.resolve("series.csv"),
                IntStream.range(0, ROWS)
                        .mapToObj(day -> LocalDate.of(2020, 1, 1).plusDays(day) + "," + (day % 7 + random.nextDouble()))
                        .collect(Collectors.joining("\n", "day,y\n", "\n")));
        return COMMANDS.stream()
                .map(command -> Arrays.stream(command.split(" ", -1))
                        .map(word -> word.startsWith("@")
                                ? folder.resolve(word.substring(1)).toString()
                                : word)
                        .toArray(String[]::new))
                .mapToInt(Main::run)
                .max()
                .orElseThrow();
    }
}
