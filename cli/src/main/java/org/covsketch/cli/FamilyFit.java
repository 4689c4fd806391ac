package org.covsketch.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.covsketch.Options;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.table.Schema;
import org.covsketch.cli.table.Table;
import org.covsketch.gp.Family;
import org.covsketch.gp.FamilyPrediction;
import org.covsketch.gp.FamilyProcess;
import org.covsketch.gp.FittedModel;
import org.covsketch.gp.Prior;
import org.covsketch.inverse.Plan;

/** A fit of classes, counts or heavy tails that a command has run. */
final class FamilyFit implements Fit {
    private final Session session;
    private final Function<Table, Family> family;
    private final Prior prior;
    private final Options options;
    private final FamilyProcess process;

    /** Takes the family of any of the table's rows, which holds their exposure. */
    FamilyFit(Session session, Table training, Function<Table, Family> family, Prior prior, Options options) {
        this.session = session;
        this.family = family;
        this.prior = prior;
        this.options = options;
        process = session.orBest(FamilyProcess.class, () -> repeatOn(training));
        process.warnings().forEach(session::warn);
        process.plan().notes().forEach(session::warn);
    }

    @Override
    public FittedModel model() {
        return process;
    }

    @Override
    public Prior prior() {
        return prior;
    }

    @Override
    public Options options() {
        return options;
    }

    @Override
    public Plan plan() {
        return process.plan();
    }

    @Override
    public double[] relevance() {
        return process.relevance();
    }

    @Override
    public Optional<Prior.Likelihood> likelihood() {
        return process.likelihood();
    }

    @Override
    public FamilyProcess repeatOn(Table rows) {
        double[] targets = rows.target();
        List<String> labels = rows.schema().classes();
        IntStream.range(0, labels.size())
                .filter(c -> Arrays.stream(targets).noneMatch(y -> y == c))
                .forEach(c ->
                        session.warn("class \"%s\" occurs only in rows that were held out, so it cannot be predicted"
                                .formatted(labels.get(c))));
        return FamilyProcess.fit(
                rows.inputs().toRows(), targets, family.apply(rows), prior.withLineNumbers(rows.lines()), options);
    }

    @Override
    public double[] forecast(Table given, Table asked) {
        Prior held = Prior.defaults()
                .withKernel(process.kernel())
                .withMean(process.mean())
                .fixed();
        Family law = process.degreesOfFreedom().isPresent()
                ? family.apply(given)
                        .withDegreesOfFreedom(process.degreesOfFreedom().getAsDouble())
                : family.apply(given);
        FamilyPrediction prediction = FamilyProcess.fit(
                        given.inputs().toRows(),
                        given.target(),
                        law,
                        process.noise() > 0 ? held.withNoise(process.noise()) : held,
                        options)
                .predict(asked.inputs().toRows());
        return (asked.exposure().length == 0 ? prediction : prediction.withExposure(asked.exposure())).mean();
    }

    @Override
    public Optional<Validation> leaveOneOut(Table training, boolean asked) {
        return Optional.empty();
    }

    @Override
    public void reportValues(Schema schema, List<Validation> validations) {
        FamilyReport.parameters(session.report(), process, schema);
        FamilyReport.evidence(session.report(), process);
    }

    @Override
    public void reportWork() {
        RunReport.time(session);
    }

    @Override
    public Optional<List<String>> repetition(List<String> given) {
        return Optional.of(FamilyReport.repetition(process, given));
    }
}
