package org.covsketch.execution;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.covsketch.Backend;

/** The one warning that a JVM gives when it lacks the Vector API or native LAPACK. */
public final class SlowPath {
    private static final AtomicBoolean GIVEN = new AtomicBoolean();

    private SlowPath() {}

    /** Logs the warning, if there is one and it has not been given. */
    public static void warn() {
        takeWarning()
                .ifPresent(warning ->
                        System.getLogger("org.covsketch").log(System.Logger.Level.WARNING, "covsketch is " + warning));
    }

    /** Returns the warning to the first caller, who must give it. A bad setting is an error for every caller. */
    public static Optional<String> takeWarning() {
        List<String> slowdowns = Backend.slowdowns();
        return slowdowns.isEmpty() || GIVEN.getAndSet(true)
                ? Optional.empty()
                : Optional.of("on the slow path: " + String.join("; and ", slowdowns));
    }
}
