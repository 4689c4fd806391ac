/** The random test matrices Ω, and their products with a covariance matrix. */
@NullMarked
package org.covsketch.lowrank.sketch;

import org.jspecify.annotations.NullMarked;
