package org.covsketch.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.covsketch.testing.Baseline;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class CommandLinePromiseTest {
    private static final String FIXED = " --kernel se() --noise 0.1 ";

    /** Between them these print every key. A word that begins with @ is a file in a temporary folder. */
    private static final List<Example> EXAMPLES = List.of(
            new Example("info", 0, "info"),
            new Example("completion", 0, "completion"),
            new Example("demo", 0, "demo --rows 200"),
            new Example(
                    "fit", 0, "fit @table.csv --holdout 0.2 --model @model --predictions @fitted.csv --plot @fit.svg"),
            new Example("fit by sketch", 0, "fit @table.csv --fixed" + FIXED + "--method sketch --rank 8"),
            new Example("predict", 0, "predict @model @table.csv --output @predicted.csv"),
            new Example(
                    "invert",
                    0,
                    "invert --points @x.npy" + FIXED + "--rhs @b.npy --method sketch --rank 8 --estimate-log-det"
                            + " --output @solved.npy --factor @u.npy --plot @invert.svg"),
            new Example("invert exactly", 0, "invert --points @x.npy" + FIXED + "--method exact --output @inverse.npy"),
            new Example("invert short", 3, "invert --points @x.npy" + FIXED + "--tolerance 1e-9 --max-rank 2"),
            new Example(
                    "sample",
                    0,
                    "sample @table.csv --iterations 20 --burn-in 5 --holdout 0.2 --draws @draws.csv"
                            + " --predictions @sampled.csv --plot @chains.svg"),
            new Example("sample on a grid", 0, "sample @table.csv --iterations 20 --lengths 1,2 --nu 0.5,1.5"),
            new Example(
                    "sample by metropolis", 0, "sample @table.csv --sampler metropolis --iterations 8 --burn-in 2"));

    @Test
    void everyReleasedFlagIsStillTaken() throws IOException {
        Set<String> flags = new TreeSet<>();
        addFlags(Main.parser(), flags);
        Baseline.assertKept("flags", flags);
    }

    @Test
    void everyReleasedJsonKeyIsStillPrinted(@TempDir Path folder) throws IOException {
        Samples.table(folder.resolve("table.csv"), 50, 1);
        Samples.write(folder.resolve("x.npy"), Samples.uniform(50, 2, 1));
        Samples.write(folder.resolve("b.npy"), Samples.uniform(50, 1, 2));
        Set<String> keys = new TreeSet<>();
        for (Example example : EXAMPLES) {
            example.keys(folder).forEach(key -> keys.add(example.name + ": " + key));
        }
        Baseline.assertKept("json", keys);
    }

    private static void addFlags(CommandLine command, Set<String> flags) {
        CommandSpec spec = command.getCommandSpec();
        flags.add(spec.qualifiedName());
        spec.positionalParameters().forEach(place -> flags.add(spec.qualifiedName() + " argument " + place.index()));
        for (OptionSpec option : spec.options()) {
            for (String name : option.names()) {
                String flag = spec.qualifiedName() + " " + name;
                flags.add(option.arity().max() == 0 ? flag : flag + " VALUE");
                if (option.negatable()) {
                    flags.add(spec.qualifiedName() + " "
                            + spec.negatableOptionTransformer().makeNegative(name, spec));
                }
                if (option.completionCandidates() != null) {
                    option.completionCandidates().forEach(choice -> flags.add(flag + " " + choice));
                }
            }
        }
        command.getSubcommands().values().forEach(subcommand -> addFlags(subcommand, flags));
    }

    private record Example(String name, int status, String line) {
        Set<String> keys(Path folder) throws IOException {
            Object[] files = Arrays.stream(line.split(" ", -1))
                    .filter(word -> word.startsWith("@"))
                    .map(word -> folder.resolve(word.substring(1)))
                    .toArray();
            CommandRun run = CommandRun.of(line.replaceAll("@\\S+", "{}") + " --json", files)
                    .expect(status);
            Set<String> keys = new TreeSet<>();
            try (JsonParser parser = new JsonFactory().createParser(run.out())) {
                while (parser.nextToken() != null) {
                    if (parser.currentToken() == JsonToken.FIELD_NAME) {
                        String path = parser.getParsingContext().pathAsPointer().toString();
                        keys.add(path.substring(1).replaceAll("/\\d+", "[]").replace('/', '.'));
                    }
                }
            }
            return keys;
        }
    }
}
