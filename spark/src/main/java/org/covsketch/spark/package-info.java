/** Gaussian-process regression as a {@code spark.ml} estimator, and the inverse of a covariance matrix on a cluster. */
@NullMarked
package org.covsketch.spark;

import org.jspecify.annotations.NullMarked;
