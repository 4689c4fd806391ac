package org.covsketch.cli.flags;

import org.covsketch.Options;
import org.covsketch.cli.report.Session;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag {@code --threads}, for every command that computes. */
public final class ThreadFlags {
    private static final int MOST_THREADS = 4096;

    @Option(names = "--threads", paramLabel = "N", description = "Threads to use (default: every processor).")
    private @Nullable Integer threads;

    /** Returns the default options, on these threads and with the session's progress bar. */
    public Options options(Session session) {
        Check.that(
                threads == null || (threads >= 1 && threads <= MOST_THREADS),
                "--threads must be from 1 to %s, but is %s",
                MOST_THREADS,
                String.valueOf(threads));
        session.warnIfSlow();
        Options options = Options.defaults().withProgress(session.progress());
        return threads == null ? options : options.withPool(session.pool(threads));
    }
}
