package org.covsketch.bench.harness;

/** How long to measure for. */
public enum Effort {
    /** Tiny sizes, once: shows that a suite works, and its figures mean nothing. */
    SMOKE(0, 1, 20, 1, 1),
    QUICK(5, 3, 300, 1, 1),
    /** Only the rows of the first screen. */
    HEADLINE(4, 4, 300, 1, 2),
    FULL(4, 4, 300, 2, 2);

    final int warmUps;
    final int iterations;
    final int milliseconds;

    /** How many times work that takes seconds is timed. */
    final int shots;

    /** How many times a suite that is run in rounds goes through its trials. */
    final int rounds;

    Effort(int warmUps, int iterations, int milliseconds, int shots, int rounds) {
        this.warmUps = warmUps;
        this.iterations = iterations;
        this.milliseconds = milliseconds;
        this.shots = shots;
        this.rounds = rounds;
    }
}
