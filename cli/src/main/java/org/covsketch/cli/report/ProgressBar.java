package org.covsketch.cli.report;

import java.io.Console;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.covsketch.ProgressListener;
import org.jspecify.annotations.Nullable;

/** One line of a terminal that shows how long work is going. In a pipe, or in a short run, it shows nothing. */
public final class ProgressBar implements ProgressListener {
    static final int STANDARD_OUTPUT = 1;
    private static final int STANDARD_ERROR = 2;
    private static final long FIRST_DELAY_NANOS = 500_000_000;
    private static final long PERIOD_NANOS = 100_000_000;
    private static final int WIDTH = 24;
    private static final String ERASE_LINE = "\r\033[K";

    private final @Nullable PrintStream terminal;
    private volatile long nextDraw;
    private boolean visible;
    private String rowsDone = "";

    ProgressBar(@Nullable PrintStream terminal, long delayNanos) {
        this.terminal = terminal;
        nextDraw = System.nanoTime() + delayNanos;
    }

    static ProgressBar onStandardError() {
        return new ProgressBar(isTerminal(STANDARD_ERROR) ? System.err : null, FIRST_DELAY_NANOS);
    }

    @Override
    public void onProgress(String stage, double share) {
        if (terminal != null && System.nanoTime() - nextDraw >= 0) {
            draw(terminal, stage, share);
        }
    }

    /** Shows beside the bar how many rows of a stream are done, since their total is not known. 0 ends that. */
    public synchronized void reached(long rows) {
        rowsDone = terminal == null || rows == 0 ? "" : ", " + Words.count(rows, "row") + " predicted";
    }

    /** Erases the bar, to make way for other text. */
    synchronized void clear() {
        if (visible && terminal != null) {
            terminal.print(ERASE_LINE);
            terminal.flush();
        }
        visible = false;
    }

    /** Takes the bar off the terminal for good, because results are about to stream to it. */
    synchronized void hide() {
        clear();
        nextDraw = System.nanoTime() + Long.MAX_VALUE / 2;
    }

    private synchronized void draw(PrintStream out, String stage, double share) {
        nextDraw = System.nanoTime() + PERIOD_NANOS;
        int percent = Math.clamp(Math.round(100 * share), 0, 100), filled = percent * WIDTH / 100;
        out.print(ERASE_LINE + "[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + percent + "% " + stage
                + rowsDone);
        out.flush();
        visible = true;
    }

    /** {@link System#console} tells only of standard input and output, so Linux is asked about the very stream. */
    static boolean isTerminal(int descriptor) {
        if ("dumb".equals(System.getenv("TERM"))) {
            return false;
        }
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                    .toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException | UnsupportedOperationException _) {
            return Optional.ofNullable(System.console())
                    .filter(Console::isTerminal)
                    .isPresent();
        }
    }
}
