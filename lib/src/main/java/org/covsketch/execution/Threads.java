package org.covsketch.execution;

import org.covsketch.Options;
import org.covsketch.support.Workers;

/** Turns the caller's options into workers. */
public final class Threads {
    private Threads() {}

    /** Returns workers on the options' pool that report to the options' progress listener. */
    public static Workers of(Options options) {
        return options.pool().map(Workers::on).orElseGet(Workers::common).withListener(options.progress()::onProgress);
    }
}
