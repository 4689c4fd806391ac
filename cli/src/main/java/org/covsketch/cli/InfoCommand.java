package org.covsketch.cli;

import org.covsketch.Options;
import org.covsketch.cli.flags.ThreadFlags;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.lapack.Lapack;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Shows which code does the arithmetic. */
@Command(
        name = "info",
        description = "Show the version, and whether the Vector API and native LAPACK are in use.",
        footer = "  covsketch info --json")
final class InfoCommand extends Subcommand {
    @Mixin
    private ThreadFlags threads = new ThreadFlags();

    @Override
    void run(Session session) {
        Options options = threads.options(session);
        String java = Runtime.version() + ", " + System.getProperty("java.vm.name");
        String system = System.getProperty("os.name") + " " + System.getProperty("os.arch");
        long heap = Runtime.getRuntime().maxMemory();
        Report report = session.report();
        report.put("version", Main.version()).line("covsketch", Main.version());
        report.put("java", java).line("Java", java);
        report.put("system", system).line("System", system);
        report.put("heapBytes", heap).line("Heap", "up to " + Words.bytes((double) heap));
        RunReport.backend(report, options);
        report.put("lapackLibrary", Lapack.library().orElse(null));
        Lapack.library().ifPresent(library -> report.line("LAPACK", library));
        report.line(
                "Binding", Lapack.whyPanama().map("Panama, because "::concat).orElse("dev.ludovic.netlib"));
    }
}
