package org.covsketch.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.covsketch.cli.plot.Figure;
import org.covsketch.cli.plot.Plots;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Scores;
import org.covsketch.cli.table.Batch;
import org.covsketch.cli.table.PredictionWriter;
import org.covsketch.gp.FittedModel;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prediction;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/** The normal or log-normal prediction of each target. */
final class GaussianAnswers implements Answers {
    private final TargetNames targets;
    private final boolean logarithmic;
    private final List<Scores> scores;

    GaussianAnswers(TargetNames targets, boolean logarithmic) {
        this.targets = targets;
        this.logarithmic = logarithmic;
        scores = Stream.generate(Scores::new).limit(targets.count()).toList();
    }

    @Override
    public List<String> columns() {
        return targets.columns(MOMENTS);
    }

    @Override
    public List<IntFunction<String>> answer(FittedModel model, AskedRows asked) {
        return answer(((Model) model).predictSeveral(asked.inputs()), asked);
    }

    /** Does the same for predictions that lack the rows' known noise. */
    List<IntFunction<String>> answer(List<Prediction> predictions, AskedRows asked) {
        double[] known = asked.column(Batch::noise, 0);
        List<double[]> added = new ArrayList<>();
        for (int j = 0; j < targets.count(); j++) {
            Prediction own = predictions.get(j).withRowNoise(known);
            score(j, asked.target(j), own);
            added.addAll(List.of(own.mean(), own.sd(), own.latentSd(), own.lower95(), own.upper95()));
        }
        return added.stream().map(PredictionWriter::numbers).toList();
    }

    void score(int target, double[] values, Prediction prediction) {
        scores.get(target).add(values, prediction);
    }

    @Override
    public long rows(int target) {
        return scores.get(target).rows();
    }

    @Override
    public @Nullable Report values(int target) {
        return scores.get(target).values();
    }

    @Override
    public void describe(Report report, String label) {
        for (int j = 0; j < targets.count(); j++) {
            if (rows(j) > 0) {
                report.line(label, targets.about(j, scores.get(j).errors()))
                        .line("Coverage", scores.get(j).coverage());
            }
        }
    }

    @Override
    public Figure calibration(String target) {
        Matrix sample = scores.getFirst().sample();
        double[] errors = Arrays.stream(sample.toRows())
                .mapToDouble(row -> NormalScale.error(logarithmic, row[0], row[3], row[4]))
                .toArray();
        return Plots.agreement(target, sample.column(0), sample.column(1), errors);
    }
}
