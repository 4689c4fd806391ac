package org.covsketch.cli;

import java.util.Objects;
import org.covsketch.cli.report.Session;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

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

    @Spec
    private @Nullable CommandSpec command;

    /** Returns this command as it was parsed. */
    final CommandSpec command() {
        return Objects.requireNonNull(command);
    }

    /** Does the work, and adds what it found to the session's report. */
    abstract void run(Session session);

    final int execute() {
        try (var session = new Session(json)) {
            run(session);
            return session.finish();
        }
    }
}
