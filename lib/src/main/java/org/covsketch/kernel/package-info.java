/** Kernels, their expressions, and covariance matrices that fill any tile on request. */
@NullMarked
package org.covsketch.kernel;

import org.jspecify.annotations.NullMarked;
