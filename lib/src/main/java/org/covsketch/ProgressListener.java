package org.covsketch;

/** Hears how long work is going. It may be called often and from any thread, so it should return quickly. */
@FunctionalInterface
public interface ProgressListener {
    /**
     * Reports progress. A stage may come round more than once.
     *
     * @param stage a few words on what is being done, for people and not for programs
     * @param share how much of the stage is done, from 0 to 1
     */
    void onProgress(String stage, double share);
}
