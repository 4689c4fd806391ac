package org.covsketch.cli;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.covsketch.Options;
import org.covsketch.cli.flags.Choice;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.Table;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.mcmc.GridPoint;
import org.covsketch.mcmc.Marginal;
import org.covsketch.mcmc.Posterior;
import org.covsketch.mcmc.Sampler;
import org.jspecify.annotations.Nullable;

/** The report on a posterior that a command has drawn. */
record SampleReport(Posterior posterior, Sampler sampler, Options options, Session session) {
    private static final String ROW = "%-12s %11s %11s  %-26s %7s %7s%n";

    void write(Table training, String target, @Nullable Validation tested) {
        Report report = session.report();
        List<String> inputs = training.schema().inputNames();
        report.put("rows", training.rows())
                .put("target", target)
                .put("inputs", inputs)
                .put("mean", posterior.mean());
        report.line(
                "Sampled",
                target + " on " + Words.count(inputs.size(), "input") + ", " + Words.count(training.rows(), "row"));
        RunReport.plan(report, posterior.plan(), options);
        report.put("notes", posterior.plan().notes());
        posterior.plan().notes().forEach(note -> report.line("", note));
        chains(report);
        grid(report);
        parameters(report);
        if (tested != null) {
            tested.report(report);
        }
        RunReport.time(session, posterior.setUpTime());
        report.put("seconds.sampling", posterior.samplingTime().toNanos() / 1e9);
        RunReport.backend(report, options);
    }

    private void chains(Report report) {
        double[][] draws = posterior.draws("noise");
        report.put("sampler", Choice.name(sampler))
                .put("chains", draws.length)
                .put("iterations", draws[0].length)
                .put("acceptance", posterior.acceptance())
                .line(
                        "Sampler",
                        "%s, %s of %s, %s"
                                .formatted(
                                        Choice.name(sampler),
                                        Words.count(draws.length, "chain"),
                                        Words.count(draws[0].length, "draw"),
                                        sampler == Sampler.LEARNED
                                                ? "all independent"
                                                : Words.rough(100 * posterior.acceptance())
                                                        + "% of proposals accepted"));
    }

    private void grid(Report report) {
        List<GridPoint> grid = posterior.grid();
        if (grid.isEmpty()) {
            return;
        }
        report.put(
                "grid",
                grid.stream()
                        .map(point -> new Report()
                                .put("kernel", point.kernel().toString())
                                .put("rank", point.rank())
                                .put("share", point.share()))
                        .toList());
        Kernel likeliest = Collections.max(grid, Comparator.comparingDouble(GridPoint::share))
                .kernel();
        report.line(
                "Grid",
                Words.count(grid.size(), "kernel") + "; the most drawn is "
                        + Words.shortenNumbers(likeliest.toString()));
        var shares = new TreeMap<Double, Double>();
        grid.forEach(point ->
                Kernels.smoothness(point.kernel()).ifPresent(nu -> shares.merge(nu, point.share(), Double::sum)));
        if (shares.size() > 1) {
            report.line(
                    "Smoothness",
                    shares.entrySet().stream()
                            .map(e -> "nu " + (e.getKey().isInfinite() ? "inf" : Words.number(e.getKey())) + ": "
                                    + Words.rough(100 * e.getValue()) + "%")
                            .collect(Collectors.joining(", ")));
        }
    }

    private void parameters(Report report) {
        report.text("\n" + ROW.formatted("", "mean", "sd", "95% highest density", "ESS", "R-hat"));
        for (String name : posterior.parameters()) {
            Marginal marginal = posterior.marginal(name);
            double lower = marginal.hpd95().lower(), upper = marginal.hpd95().upper();
            report.put(
                    "parameters." + name,
                    new Report()
                            .put("mean", marginal.mean())
                            .put("sd", marginal.sd())
                            .put("hpd95", List.of(lower, upper))
                            .put("ess", marginal.ess())
                            .put("rhat", marginal.rhat()));
            report.text(ROW.formatted(
                    name,
                    Words.number(marginal.mean()),
                    Words.rough(marginal.sd()),
                    Words.number(lower) + " to " + Words.number(upper),
                    Double.isNaN(marginal.ess()) ? "-" : Long.toString(Math.round(marginal.ess())),
                    Double.isFinite(marginal.rhat()) ? String.format(Locale.ROOT, "%.3f", marginal.rhat()) : "-"));
        }
        report.text("\n");
    }
}
