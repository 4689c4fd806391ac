package org.covsketch.cli;

import org.covsketch.cli.report.Session;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** Prints the script that makes a shell complete commands, flags and their values. */
@Command(
        name = "completion",
        description = "Print a tab-completion script for bash or zsh.",
        footer = "  source <(covsketch completion)")
final class CompletionCommand extends Subcommand {
    @Override
    void run(Session session) {
        String script = AutoComplete.bash("covsketch", Main.parser());
        session.report().put("script", script).text(script);
    }
}
