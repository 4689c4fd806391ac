package org.covsketch.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.covsketch.Options;
import org.covsketch.cli.flags.ThreadFlags;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.Batches;
import org.covsketch.cli.table.PredictionWriter;
import org.covsketch.gp.FittedModel;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;
import org.covsketch.support.Seeds;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Draws the function jointly at a table's rows, from a saved model. */
@Command(
        name = "draw",
        description = "Draw the function jointly at the rows of a table, from a saved model (conditional simulation).",
        footer = {
            "  covsketch draw map.model cells.csv --count 100 --output draws.csv",
            "  covsketch draw sales.model --horizon 12 --count 100"
        })
final class DrawCommand extends Subcommand {
    private static final Path STANDARD_STREAM = Path.of("-");

    @Mixin
    private AskedTable table = new AskedTable();

    @Option(names = "--count", paramLabel = "N", description = "The number of draws (default: 1).")
    private int count = 1;

    @Option(
            names = "--output",
            paramLabel = "FILE",
            description = "Where to write the rows, with a column for each draw (default: standard output).")
    private Path output = STANDARD_STREAM;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the draws (default: 1).")
    private long seed = Options.defaults().seed();

    @Mixin
    private ThreadFlags threads = new ThreadFlags();

    @Override
    void run(Session session) {
        Check.atLeast("--count", count, 1);
        Memory.require(16.0 * count, count + " draws", "lower --count");
        Options options = threads.options(session);
        FittedModel model = table.model(List.of(output), options, session);
        List<FittedModel> targets = TargetNames.models(model);
        try (Batches batches = table.open(model, table.rows(model, session), session)) {
            List<String> columns = TargetNames.of(batches.schema(), targets.size())
                    .columns(IntStream.rangeClosed(1, count)
                            .mapToObj(draw -> "draw" + draw)
                            .toList());
            // The draws are joint, so all the rows are asked for at once.
            long rows = new TableStream(columns, Integer.MAX_VALUE, session)
                    .run(batches, output, asked -> draw(targets, asked));
            session.report()
                    .put("rows", rows)
                    .put("draws", count)
                    .line("Drew", Words.count(count, "draw") + " at " + Words.count(rows, "row"));
        }
        RunReport.time(session);
        RunReport.backend(session.report(), options);
        session.report().wrote("draws", output);
    }

    /** The targets are independent, so each has its own seed. */
    private List<IntFunction<String>> draw(List<FittedModel> targets, AskedRows asked) {
        double[][] points = asked.inputs();
        return IntStream.range(0, targets.size())
                .mapToObj(j -> targets.get(j)
                        .draw(
                                points,
                                count,
                                j == 0 ? seed : Seeds.stream(seed, "target", j).nextLong()))
                .flatMap(Arrays::stream)
                .map(draw -> asked.onOwnScale(draw, targets.getFirst()))
                .map(PredictionWriter::numbers)
                .toList();
    }
}
