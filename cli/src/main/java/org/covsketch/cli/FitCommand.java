package org.covsketch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.covsketch.Options;
import org.covsketch.cli.extent.Extent;
import org.covsketch.cli.flags.DataFlags;
import org.covsketch.cli.flags.FamilyFlags;
import org.covsketch.cli.flags.FoldFlags;
import org.covsketch.cli.flags.PlaceAndTimeFlags;
import org.covsketch.cli.flags.PriorFlags;
import org.covsketch.cli.flags.SolverFlags;
import org.covsketch.cli.report.Scores;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.table.Table;
import org.covsketch.cli.table.TableOptions;
import org.covsketch.cli.table.TableReader;
import org.covsketch.gp.GaussianProcess;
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
            if (families.family(training).isPresent()) {
                fitFamily(split, options, session);
            } else {
                families.hint(training).ifPresent(session::warn);
                regress(split, options, session);
            }
            session.report()
                    .wrote("model", model)
                    .wrote("predictions", predictions)
                    .wrote("plot", plot);
        }
    }

    private void regress(DataFlags.Split split, Options options, Session session) {
        Table training = split.training();
        var fit = new Fit(
                session,
                training.inputs().toRows(),
                training.targets().toRows(),
                placeAndTime.addTo(priorFlags.prior(training, true), training, session::warn),
                options);
        solver.warnOfUnused(fit.process().plan(), session);

        var targets = new TargetNames(training.schema().targets());
        List<Scores> scores = targets.newScores();
        var predictor = new TablePredictor(fit::predict, targets, 1, training.schema(), session);
        var seen = new SeenRows();
        if (plot != null) {
            predictor.watch(seen::add);
        }
        predictor.predict(split, predictions, scores);
        GaussianProcess process = fit.process();
        var extent = new Lazy<>(() -> Extent.of(training, process.kernel(), process.relevance()));
        if (plot != null) {
            var scene = new Scene(process, training.schema(), extent.get(), seen);
            PlotFile.write(
                    plot,
                    FitPlot.of(
                            scene,
                            scores.getFirst(),
                            process,
                            training.targets().column(0)));
        }
        if (model != null) {
            SavedModel.write(model, process, training.schema(), extent.get());
        }
        fit.report(targets, validations(fit, training, scores, session), estimateLogDet);
        fit.reportRepetition(Repetition.given(command()));
    }

    private void fitFamily(DataFlags.Split split, Options options, Session session) {
        Check.that(!folds.leavesOneOut(), "--folds loo needs --family gaussian; give a number of folds");
        Check.that(!Boolean.TRUE.equals(estimateLogDet), "--estimate-log-det needs --family gaussian");
        Table training = split.training();
        Prior prior = placeAndTime.addTo(priorFlags.prior(training, false), training, session::warn);
        var fit = new FamilyFit(session, training, rows -> families.family(rows).orElseThrow(), prior, options);
        solver.warnOfUnused(fit.process().plan(), session);
        fit.predict(split.test(), predictions);
        folds.count().ifPresent(fit::crossValidate);
        if (plot != null) {
            fit.plot(plot);
        }
        if (model != null) {
            fit.save(model);
        }
        fit.report(Repetition.given(command()));
    }

    /** No fit is left without a score, where one is cheap. */
    private List<Validation> validations(Fit fit, Table training, List<Scores> onTestRows, Session session) {
        List<Validation> all = new ArrayList<>();
        if (onTestRows.stream().anyMatch(scores -> scores.rows() > 0)) {
            all.add(Validation.onTestRows(onTestRows));
        }
        Validation.asked(folds, fit, training, session).ifPresent(all::add);
        if (all.isEmpty()) {
            Validation.cheap(fit, training, session).ifPresent(all::add);
        }
        return all;
    }
}
