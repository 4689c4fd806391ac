package org.covsketch.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.cli.flags.CovarianceFlags;
import org.covsketch.cli.flags.SolverFlags;
import org.covsketch.cli.matrix.MatrixFormat;
import org.covsketch.cli.matrix.MatrixReader;
import org.covsketch.cli.plot.Plots;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.TableOptions;
import org.covsketch.inverse.Inverse;
import org.covsketch.inverse.Plan;
import org.covsketch.inverse.internal.Planner;
import org.covsketch.support.Lazy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Inverts K + noise·I, and says how good the inverse is. */
@Command(
        name = "invert",
        description = {
            "Invert K + noise*I, solve with it, and bound the error.",
            "Matrices are .npy, .mtx or .csv, by extension."
        },
        footer = {
            "  covsketch invert --points x.csv --kernel 'se(length=0.3)' --noise 0.01 --rhs b.npy --output x.npy",
            "  covsketch invert --matrix k.npy --noise 0.01 --method projection --tolerance 1%% --factor u.npy"
        })
final class InvertCommand extends Subcommand {
    @Mixin
    private CovarianceFlags source = new CovarianceFlags();

    @Option(
            names = "--rhs",
            paramLabel = "FILE",
            description = "Right-hand sides, one to a column. Solutions are refined to 1e-6, or as --refine says.")
    private @Nullable Path rhs;

    @Option(
            names = "--output",
            paramLabel = "FILE",
            description = "Write the solutions, or without --rhs the inverse itself.")
    private @Nullable Path output;

    @Option(names = "--factor", paramLabel = "FILE", description = "Write U, where UU' approximates K.")
    private @Nullable Path factor;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw the spectrum and convergence, as .png or .svg.")
    private @Nullable Path plot;

    @Option(
            names = "--estimate-log-det",
            negatable = true,
            description =
                    "Estimate the true log-determinant (default: yes, but for a given method or rank only if that is cheap).")
    private @Nullable Boolean estimateLogDet;

    @Mixin
    private SolverFlags solver = new SolverFlags();

    @Mixin
    private TableOptions tables = new TableOptions();

    @Override
    void run(Session session) {
        Options asked = solver.options(session), options = forFactoring(asked, session);
        checkFiles(session);
        var reader = new MatrixReader(tables.format(), session::warn);
        CovarianceFlags.Problem problem = source.read(reader, options);
        int n = problem.covariance().size();
        RightHandSides sides = rhs == null ? null : RightHandSides.read(reader, rhs, n);
        if (sides == null && output != null) {
            InverseFiles.requireRoom(output, n);
        }

        long start = System.nanoTime();
        Inverse inverse =
                session.orBest(Inverse.class, () -> Inverse.of(problem.covariance(), problem.noise(), options));
        Duration factorTime = Duration.ofNanos(System.nanoTime() - start);
        Plan plan = inverse.plan();
        if (rhs != null || Planner.isApproximationAsked(asked) || plan.method() == Method.EXACT) {
            plan.notes().forEach(session::warn);
        }
        solver.warnOfUnused(plan, session);
        RightHandSides.Solved solved = sides == null ? null : sides.solve(inverse, session);

        Report report = session.report();
        report.put("rows", n).line("Inverted", Words.count(n, "row"));
        RunReport.plan(report, plan, options);
        (solved == null ? Convergence.NOTHING_SOLVED : solved.convergence()).report(report, plan);
        double leastNoise = Arrays.stream(problem.noise()).min().orElseThrow();
        Supplier<Inverse> truth = Planner.isApproximationAsked(asked)
                ? null
                : new Lazy<>(() -> rhs != null || plan.method() == Method.EXACT
                        ? inverse
                        : Inverse.of(problem.covariance(), problem.noise(), asked));
        new InverseReport(inverse, truth, leastNoise, session).report(estimateLogDet);
        write(inverse, truth, solved, leastNoise, session);
        RunReport.time(session, factorTime);
        RunReport.backend(report, options);
        report.wrote(solved == null ? "inverse" : "solution", output)
                .wrote("factor", factor)
                .wrote("plot", plot);
    }

    /** With nothing to solve, the factor that is reported and written is sized to stand alone, and not to precondition. */
    private Options forFactoring(Options options, Session session) {
        if (rhs != null) {
            return options;
        }
        if (options.refinement().isPresent() && (output == null || Planner.isApproximationAsked(options))) {
            session.warn("--refine has no effect without --rhs");
        }
        return options.withoutRefinement();
    }

    private void checkFiles(Session session) {
        List<@Nullable Path> inputs = new ArrayList<>(source.files());
        inputs.add(rhs);
        session.checkOutputs(inputs, Arrays.asList(output, factor, plot));
        for (Path matrix : Arrays.asList(output, factor)) {
            if (matrix != null) {
                MatrixFormat.of(matrix);
            }
        }
        PlotFile.check(plot);
    }

    /** The plot comes first, as the eigenvalues are the last thing that can be refused. */
    private void write(
            Inverse inverse,
            @Nullable Supplier<Inverse> truth,
            RightHandSides.@Nullable Solved solved,
            double noise,
            Session session) {
        Supplier<Inverse> answers = truth == null ? () -> inverse : truth;
        if (plot != null) {
            double[] history = solved == null ? new double[0] : solved.history();
            PlotFile.write(plot, Plots.inversion(answers.get().eigenpairs().values(), noise, history));
        }
        if (factor != null) {
            InverseFiles.writeFactor(factor, inverse, session.progress());
        }
        if (output != null && solved != null) {
            solved.write(output);
        } else if (output != null) {
            InverseFiles.writeInverse(output, answers.get(), session.progress());
            if (truth == null && inverse.plan().method() != Method.EXACT) {
                session.warn(output + " is the inverse of the approximation; --method exact gives the true one");
            }
        }
    }
}
