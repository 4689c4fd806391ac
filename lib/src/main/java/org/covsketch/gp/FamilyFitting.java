package org.covsketch.gp;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.Options;
import org.covsketch.execution.SlowPath;
import org.covsketch.execution.Threads;
import org.covsketch.gp.family.FamilyState;
import org.covsketch.gp.family.FamilyTag;
import org.covsketch.gp.family.IndicatorLink;
import org.covsketch.gp.family.LatentFit;
import org.covsketch.gp.family.ModeSearch;
import org.covsketch.gp.family.Observed;
import org.covsketch.gp.internal.LeaveOneOut;
import org.covsketch.gp.internal.Level;
import org.covsketch.gp.internal.ModelState;
import org.covsketch.gp.internal.Regression;
import org.covsketch.gp.internal.Response;
import org.covsketch.gp.learn.FamilyLearner;
import org.covsketch.gp.learn.Hyperparameters;
import org.covsketch.gp.learn.IndicatorLearner;
import org.covsketch.gp.learn.Learner;
import org.covsketch.inverse.Plan;
import org.covsketch.inverse.internal.Planner;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.operator.Problem;
import org.covsketch.support.Memory;
import org.covsketch.support.Pick;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * The work of a family's fit: the prior's open values learned, and the latent process conditioned on the data.
 *
 * @param shortfall says which accuracy was not reached
 */
record FamilyFitting(
        Matrix inputs,
        Hyperparameters learned,
        FamilyState state,
        Plan plan,
        double logLikelihood,
        int steps,
        List<String> warnings,
        Optional<String> shortfall) {
    /** The rows that a link is learned from. */
    private static final int LINK_ROWS = 20_000;

    static FamilyFitting of(Matrix inputs, double[] targets, Family family, Prior prior, Options options) {
        SlowPath.warn();
        Planner.check(options, inputs.rows());
        var request = new FamilyRequest(inputs, targets, family, prior);
        return request.classes() > 2
                ? ofIndicators(inputs, targets, request.classes(), prior, options)
                : ofLaw(inputs, request, family, prior, options);
    }

    private static FamilyFitting ofLaw(
            Matrix inputs, FamilyRequest request, Family family, Prior prior, Options options) {
        Observed outcomes = request.outcomes();
        FamilyLearner.Learned found = prior.isFixed()
                ? new FamilyLearner.Learned(request.given(options), request.law())
                : new FamilyLearner(inputs, outcomes, request.law(), prior, options)
                        .learn(family.degreesOfFreedom().isPresent());
        Hyperparameters learned = found.latent();
        LatentFit fit =
                LatentFit.of(learned.kernel(), inputs, new ModeSearch(outcomes, found.law(), learned.mean()), options);
        double[] own = found.law().parameters();
        var latent = new ModelState(
                learned.kernel(),
                own.length > 0 ? own[0] : 0,
                learned.mean(),
                inputs.columns(),
                fit.regression().predictor(),
                Map.of());
        var tag =
                new FamilyTag(family.kind(), Arrays.stream(own).skip(1).boxed().toList());
        return new FamilyFitting(
                inputs,
                learned,
                new FamilyState(tag, latent),
                fit.regression().plan(),
                fit.mode().logEvidence(),
                fit.mode().steps(),
                warnings(learned, fit.regression()),
                fit.shortfall());
    }

    /** The indicators are the sides of one regression, so many classes cost little more than one target. */
    private static FamilyFitting ofIndicators(
            Matrix inputs, double[] targets, int count, Prior prior, Options options) {
        int n = inputs.rows();
        int[] classes = Arrays.stream(targets).mapToInt(y -> (int) y).toArray();
        Workers workers = Threads.of(options);
        Hyperparameters learned = prior.isFixed()
                ? Learner.learn(inputs, targets, prior, options.seed(), workers)
                : IndicatorLearner.learn(inputs, classes, count, prior, options.seed(), workers);
        Memory.require(6.0 * n * count, count + " classes of " + n + " rows", "merge the rare ones");
        Matrix indicators = Matrix.zeros(n, count);
        IntStream.range(0, n).forEach(i -> indicators.set(i, classes[i], 1));
        // Half a row for each class keeps possible one that this sample lacks.
        List<Level> levels = IntStream.range(0, count)
                .mapToDouble(c -> (Arrays.stream(indicators.column(c)).sum() + 0.5) / (n + count / 2.0))
                .mapToObj(share -> new Level(share, share * (1 - share)))
                .toList();
        var response = new Response(levels, null, false);
        Problem problem = Problem.of(new KernelCovariance(learned.kernel(), inputs), learned.noise(), options);
        var regression = new Regression(
                learned.kernel(), inputs, Planner.forRegression(problem), response.sides(inputs, indicators));

        int[] rows = Seeds.sample(Seeds.stream(options.seed(), "link rows"), n, Math.min(n, LINK_ROWS));
        int[] observed = Pick.at(classes, rows);
        Matrix moments = LeaveOneOut.moments(regression, response, rows);
        Matrix means = moments.columnRange(0, count).transpose(), sds = Matrix.zeros(count, rows.length);
        Arrays.setAll(sds.data(), at -> Math.sqrt(levels.get(at % count).scale() * moments.get(at / count, count)));
        IndicatorLink link = IndicatorLink.learn(means, sds, observed, levels);
        double logLikelihood = IntStream.range(0, rows.length)
                        .mapToDouble(i -> Math.log(link.probabilities(means.column(i), sds.column(i))[observed[i]]))
                        .sum()
                * n
                / rows.length;

        var latent = new ModelState(
                learned.kernel(),
                learned.noise(),
                inputs.columns(),
                regression.predictor(),
                response,
                null,
                null,
                Map.of());
        var tag = new FamilyTag(Family.Kind.CLASSES, link.shape());
        return new FamilyFitting(
                inputs,
                learned,
                new FamilyState(tag, latent),
                regression.plan(),
                logLikelihood,
                1,
                warnings(learned, regression),
                regression.shortfall());
    }

    private static List<String> warnings(Hyperparameters learned, Regression regression) {
        return Stream.concat(learned.warnings().stream(), regression.warnings().stream())
                .toList();
    }
}
