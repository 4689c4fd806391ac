package org.covsketch.gp.eigen;

import org.covsketch.matrix.Matrix;

/**
 * The derivatives of the log evidence.
 *
 * @param kernel by the logarithms of the kernel's parameters
 * @param noise by the logarithm of the noise
 * @param points by the basis points
 * @param logWeights by the log weights; empty where they are tied
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Gradient(double[] kernel, double noise, Matrix points, double[] logWeights) {}
