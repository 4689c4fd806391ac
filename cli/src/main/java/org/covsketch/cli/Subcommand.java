package org.covsketch.cli;

import org.covsketch.cli.report.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What every command has: {@code --json}, {@code --help}, and a session that ends in one report. */
@Command(sortOptions = false, abbreviateSynopsis = true, footerHeading = "%nExamples:%n")
abstract class Subcommand {
    @Option(names = "--json", description = "Print one JSON object and nothing else on standard output.")
    private boolean json;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    /** Does the work, and adds what it found to the session's report. */
    abstract void run(Session session);

    final int execute() {
        try (var session = new Session(json)) {
            run(session);
            return session.finish();
        }
    }
}
