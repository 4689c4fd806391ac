package org.covsketch.gp.internal;

import org.covsketch.inverse.internal.Factorization;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/** The targets, weighted by a factorisation's own matrix P, before any refinement. */
interface Weighting {
    Factorization factorization();

    /** Returns α = P⁻¹y. */
    Matrix alpha();

    /** Returns YᵀP⁻¹Y. */
    Matrix products();

    /** Returns the weighting of the targets YB, without another sweep. */
    Weighting combine(Matrix b);

    /** Returns the log marginal likelihood of a lone target under P. */
    double logLikelihood();

    /** Returns the predictor, whose means come from the refined C⁻¹y if there is one. */
    Predictor predictor(Kernel kernel, Matrix inputs, @Nullable Matrix refined);

    /** Bounds the distance of an unrefined predicted mean from kᵀα, per unit of √k(x,x), given y − Cα. */
    double predictorGap(Matrix residual);
}
