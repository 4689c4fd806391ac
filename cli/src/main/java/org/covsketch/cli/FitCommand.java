package org.covsketch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.Options;
import org.covsketch.cli.extent.Extent;
import org.covsketch.cli.flags.DataFlags;
import org.covsketch.cli.flags.FamilyFlags;
import org.covsketch.cli.flags.FoldFlags;
import org.covsketch.cli.flags.PlaceAndTimeFlags;
import org.covsketch.cli.flags.PriorFlags;
import org.covsketch.cli.flags.SolverFlags;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.table.Schema;
import org.covsketch.cli.table.Table;
import org.covsketch.cli.table.TableOptions;
import org.covsketch.cli.table.TableReader;
import org.covsketch.gp.Prior;
import org.covsketch.support.Check;
import org.covsketch.support.Lazy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Fits a Gaussian process to a table. */
@Command(
        name = "fit",
        description = "Fit a Gaussian process to a table, learning the kernel, the noise and the mean.",
        footer = {
            "  covsketch fit data.csv --holdout 0.1 --plot fit.png",
            "  covsketch fit train.csv --target price --test test.csv --model price.model",
            "  covsketch fit trees.csv --target count --family poisson --exposure area",
            "  covsketch fit data.csv --kernel '2 * se(length=0.3)' --noise 0.01 --fixed --rank 256"
        })
final class FitCommand extends Subcommand {
    @Mixin
    private DataFlags data = new DataFlags();

    @Mixin
    private FoldFlags folds = new FoldFlags();

    @Mixin
    private FamilyFlags families = new FamilyFlags();

    @Mixin
    private PriorFlags priorFlags = new PriorFlags();

    @Mixin
    private PlaceAndTimeFlags placeAndTime = new PlaceAndTimeFlags();

    @Option(names = "--model", paramLabel = "FILE", description = "Save the model, for predict.")
    private @Nullable Path model;

    @Option(
            names = "--predictions",
            paramLabel = "FILE",
            description = "Write predictions as CSV or .tsv: for the test rows, or else the training rows.")
    private @Nullable Path predictions;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw the fit, as .png or .svg.")
    private @Nullable Path plot;

    @Option(
            names = "--estimate-log-det",
            negatable = true,
            description = "Estimate the exact GP's likelihood (default: with --refine, where products are cheap).")
    private @Nullable Boolean estimateLogDet;

    @Mixin
    private SolverFlags solver = new SolverFlags();

    @Mixin
    private TableOptions tables = new TableOptions();

    @Override
    void run(Session session) {
        Options options = solver.options(session);
        priorFlags.check();
        session.checkOutputs(data.files(), Arrays.asList(model, predictions, plot));
        PlotFile.check(plot);

        var reader = new TableReader(tables.format(), session::warn, priorFlags.takesCategories(options.method()))
                .on(options);
        try (DataFlags.Split split =
                data.read(reader, families.addTo(data.roles().withNoise(priorFlags.noiseColumn())), options.seed())) {
            Table training = split.training();
            folds.check(training.rows());
            split.requireUseForTest(predictions != null);
            Fit fit = fit(training, options, session);
            solver.warnOfUnused(fit.plan(), session);
            use(fit, split, session);
            session.report()
                    .wrote("model", model)
                    .wrote("predictions", predictions)
                    .wrote("plot", plot);
        }
    }

    private Fit fit(Table training, Options options, Session session) {
        boolean gaussian = families.family(training).isEmpty();
        Check.that(gaussian || !folds.leavesOneOut(), "--folds loo needs --family gaussian; give a number of folds");
        Check.that(gaussian || !Boolean.TRUE.equals(estimateLogDet), "--estimate-log-det needs --family gaussian");
        if (gaussian) {
            families.hint(training).ifPresent(session::warn);
        }
        Prior prior = placeAndTime.addTo(priorFlags.prior(training, gaussian), training, session::warn);
        return gaussian
                ? new GaussianFit(
                        session,
                        training.inputs().toRows(),
                        training.targets().toRows(),
                        prior,
                        options,
                        estimateLogDet)
                : new FamilyFit(session, training, rows -> families.family(rows).orElseThrow(), prior, options);
    }

    /** Predicts, scores, draws, saves and reports. */
    private void use(Fit fit, DataFlags.Split split, Session session) {
        Table training = split.training();
        Schema schema = training.schema();
        Answers answers = Answers.of(fit.model(), schema);
        var seen = new SeenRows();
        TablePredictor predictor =
                new TablePredictor(fit.model(), answers, session).watch(batch -> fit.cover(batch.inputs()));
        if (plot != null && split.test() != null) {
            predictor.watch(seen::add);
        }
        split.predict(predictions, predictor::predict);
        List<Validation> validations = new ArrayList<>();
        if (split.test() != null && IntStream.range(0, schema.targets().size()).anyMatch(j -> answers.rows(j) > 0)) {
            validations.add(Validation.onTestRows(answers));
        }
        folds.count()
                .ifPresent(count ->
                        Validation.ofFolds(count, fit, training, session).ifPresent(validations::add));
        // No fit is left without a score, where one is cheap.
        if (folds.leavesOneOut() || validations.isEmpty()) {
            fit.leaveOneOut(training, folds.leavesOneOut()).ifPresent(validations::add);
        }
        var extent = new Lazy<>(() -> Extent.of(training, fit.model().kernel(), fit.relevance()));
        if (plot != null) {
            PlotFile.write(plot, FitPlot.of(new Scene(fit.model(), schema, extent.get(), seen), validations, training));
        }
        if (model != null) {
            SavedModel.write(model, fit.model(), schema, extent.get());
        }
        FitReport.write(
                session,
                fit,
                schema,
                training.rows(),
                validations,
                () -> Backtest.report(fit, training, session),
                Repetition.given(command()));
    }
}
