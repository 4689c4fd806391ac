package org.covsketch.mcmc;

/** How draws are made. Costs are for n rows and rank m. */
public enum Sampler {
    /**
     * A collapsed Gibbs sampler on a grid of kernels, for the model of Banerjee, Dunson and Tokdar (2011). Each kernel
     * is factored once, and an iteration then costs O(m), whatever n and the size of the grid.
     */
    GIBBS,
    /** Metropolis–Hastings on the logarithms of every free parameter and the noise: one factorisation an iteration. */
    METROPOLIS,
    /** Independent draws from the model of {@link #GIBBS}, under an envelope that is checked at each trial: O(m). */
    REJECTION,
    /**
     * Learns the kernel as {@link org.covsketch.gp.GaussianProcess#fit} does, and makes independent draws of one factor
     * of all its lengths, its variance and the noise. Each point of a grid that follows the posterior costs one
     * factorisation by the fit's own method and residual, and a draw then costs nothing that grows with n.
     */
    LEARNED
}
