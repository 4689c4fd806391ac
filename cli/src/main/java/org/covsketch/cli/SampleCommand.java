package org.covsketch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.covsketch.Options;
import org.covsketch.cli.flags.DataFlags;
import org.covsketch.cli.flags.PlaceAndTimeFlags;
import org.covsketch.cli.flags.PriorFlags;
import org.covsketch.cli.flags.SamplingFlags;
import org.covsketch.cli.flags.SolverFlags;
import org.covsketch.cli.output.Delimiter;
import org.covsketch.cli.output.OutputFile;
import org.covsketch.cli.plot.Plots;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.table.Table;
import org.covsketch.cli.table.TableOptions;
import org.covsketch.cli.table.TableReader;
import org.covsketch.gp.Prior;
import org.covsketch.mcmc.Posterior;
import org.covsketch.mcmc.Sampler;
import org.covsketch.mcmc.Sampling;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** Samples the posterior of a kernel and the noise, given a table. */
@Command(
        name = "sample",
        description = "Draw from the posterior of the kernel's parameters and the noise.",
        footer = {
            "  covsketch sample data.csv --draws draws.csv --plot chains.png",
            "  covsketch sample train.csv --test test.csv --nu 0.5,1.5,2.5 --lengths 0.1:10:200",
            "  covsketch sample data.csv --sampler metropolis --kernel 'rq() + periodic(period=1)'"
        })
final class SampleCommand extends Subcommand {
    /** Each call to predict factors again, so it is given this many rows at once. */
    private static final int ROWS_PREDICTED_TOGETHER = 200_000;

    /** The flags of the solver that say nothing about how a kernel is factored. */
    private static final Set<String> NEUTRAL_FLAGS = Set.of("--seed", "--threads", "--product", "--held-memory");

    @Mixin
    private DataFlags data = new DataFlags();

    @Mixin
    private SamplingFlags flags = new SamplingFlags();

    @Option(
            names = "--draws",
            paramLabel = "FILE",
            description = "Write the draws as CSV or .tsv, with chain and draw columns.")
    private @Nullable Path draws;

    @Option(
            names = "--predictions",
            paramLabel = "FILE",
            description = "Write predictions as CSV: for the test rows, or else the training rows.")
    private @Nullable Path predictions;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw traces and densities, as .png or .svg.")
    private @Nullable Path plot;

    @Mixin
    private SolverFlags solver = new SolverFlags();

    @Mixin
    private TableOptions tables = new TableOptions();

    @Override
    void run(Session session) {
        Options options = solver.options(session);
        Sampler sampler = flags.sampler(isSolverGiven());
        Sampling partial = flags.sampling(sampler);
        session.checkOutputs(data.files(), Arrays.asList(draws, predictions, plot));
        PlotFile.check(plot);
        var reader = new TableReader(tables.format(), session::warn, flags.takesCategories(sampler)).on(options);
        try (DataFlags.Split split = data.read(reader, data.roles(), options.seed())) {
            Table training = split.training();
            split.requireOneTarget("sample");
            split.requireUseForTest(predictions != null);
            Sampling sampling = flags.withKernel(
                    sampler == Sampler.LEARNED ? partial.withLearning(priorOfDefaultFit(training, session)) : partial,
                    training.schema());
            Posterior posterior = session.orBest(
                    Posterior.class,
                    () -> Posterior.sample(training.inputs().toRows(), training.target(), sampling, options));
            posterior.warnings().forEach(session::warn);
            solver.warnOfUnused(posterior.plan(), session);
            List<String> names = posterior.parameters();
            double[][][] chains = names.stream().map(posterior::draws).toArray(double[][][]::new);
            if (draws != null) {
                char delimiter = Delimiter.of(draws);
                OutputFile.write(draws, out -> writeDraws(names, chains, delimiter, out));
            }
            if (plot != null) {
                PlotFile.write(plot, Plots.chains(names, chains));
            }
            var answers = new GaussianAnswers(new TargetNames(training.schema().targets()), false);
            split.predict(
                    predictions,
                    new TablePredictor(
                            asked -> answers.answer(List.of(posterior.predict(asked.inputs())), asked),
                            answers,
                            ROWS_PREDICTED_TOGETHER,
                            session)::predict);
            new SampleReport(posterior, sampler, options, session)
                    .write(training, split.target(), split.test() == null ? null : Validation.onTestRows(answers));
            session.report()
                    .wrote("draws", draws)
                    .wrote("predictions", predictions)
                    .wrote("plot", plot);
        }
    }

    private static Prior priorOfDefaultFit(Table training, Session session) {
        return new PlaceAndTimeFlags().addTo(new PriorFlags().prior(training, true), training, session::warn);
    }

    /** A flag counts even where it repeats its default. */
    private boolean isSolverGiven() {
        CommandSpec command = command();
        return Objects.requireNonNull(command.mixins().get("solver")).options().stream()
                .map(OptionSpec::longestName)
                .filter(name -> !NEUTRAL_FLAGS.contains(name))
                .anyMatch(command.commandLine().getParseResult()::hasMatchedOption);
    }

    /** Chains and draws are counted from 1. No name that an expression can give needs quoting. */
    private static void writeDraws(List<String> names, double[][][] chains, char delimiter, OutputStream out)
            throws IOException {
        out.write(("chain,draw," + String.join(",", names) + "\n")
                .replace(',', delimiter)
                .getBytes(UTF_8));
        for (int c = 0; c < chains[0].length; c++) {
            for (int d = 0; d < chains[0][c].length; d++) {
                var line = new StringBuilder().append(c + 1).append(delimiter).append(d + 1);
                for (double[][] parameter : chains) {
                    line.append(delimiter).append(parameter[c][d]);
                }
                out.write(line.append('\n').toString().getBytes(UTF_8));
            }
        }
    }
}
