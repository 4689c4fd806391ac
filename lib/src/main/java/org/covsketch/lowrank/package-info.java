/** Finds a low-rank factor of a covariance matrix without forming the matrix. */
@NullMarked
package org.covsketch.lowrank;

import org.jspecify.annotations.NullMarked;
