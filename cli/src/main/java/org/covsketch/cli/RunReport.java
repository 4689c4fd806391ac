package org.covsketch.cli;

import java.time.Duration;
import java.util.Optional;
import org.covsketch.Backend;
import org.covsketch.KernelProduct;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.cli.flags.Choice;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.execution.Threads;
import org.covsketch.inverse.Plan;

/** The parts of a report that every solving command has. */
final class RunReport {
    private RunReport() {}

    /** Adds {@code method}, {@code residual}, {@code rank} and {@code product}, and says which of them {@code auto} picked. */
    static void plan(Report report, Plan plan, Options options) {
        String method = Choice.name(plan.method()), residual = Choice.name(plan.residual());
        report.put("method", method).put("residual", residual).put("rank", plan.rank());
        report.put("neighbors", plan.neighbors()).put("product", Choice.name(plan.product()));
        String text = method + picked(options.method() == Method.AUTO);
        if (plan.method() == Method.SKETCH || plan.method() == Method.PROJECTION) {
            report.put("sketch", Choice.name(options.sketch()));
            text += " (" + Choice.name(options.sketch()) + ")";
        }
        if (plan.method() != Method.EXACT) {
            text += ", rank " + plan.rank() + ", residual " + residual + picked(options.residual() == Residual.AUTO);
        }
        if (plan.method() != Method.EXACT && plan.refinement().isPresent()) {
            text += ", product " + Choice.name(plan.product()) + picked(options.product() == KernelProduct.AUTO);
        }
        report.line("Solver", text);
    }

    /** Adds {@code seconds}. */
    static void time(Session session, Duration factorTime) {
        double factor = factorTime.toNanos() / 1e9, total = session.seconds();
        session.report()
                .put("seconds.factor", factor)
                .put("seconds.total", total)
                .line("Time", Words.rough(total) + " s, of which " + Words.rough(factor) + " s to factor");
    }

    /** Adds {@code seconds} for a command that factors nothing. */
    static void time(Session session) {
        double total = session.seconds();
        session.report().put("seconds.total", total).line("Time", Words.rough(total) + " s");
    }

    /** Adds {@code backend}. */
    static void backend(Report report, Options options) {
        int bits = Backend.vectorBits(), threads = Threads.of(options).threads();
        String lapack = Backend.hasNativeLapack() ? "native" : "java";
        Optional<String> core = Backend.openBlasCore();
        report.put("backend.vectorBits", bits)
                .put("backend.lapack", lapack)
                .put("backend.lapackBinding", Backend.lapackBinding())
                .put("backend.threads", threads)
                .put("backend.openBlasCore", core.orElse(null))
                .line(
                        "Back end",
                        String.join(
                                ", ",
                                bits == 0 ? "scalar loops" : bits + "-bit Vector API",
                                lapack + " LAPACK"
                                        + core.map(name -> " (OpenBLAS, " + name + ")")
                                                .orElse(""),
                                Words.count(threads, "thread")));
    }

    private static String picked(boolean automatically) {
        return automatically ? " (picked by auto)" : "";
    }
}
