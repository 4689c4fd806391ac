/** Conditions a Gaussian process on data, and predicts from the result. */
@NullMarked
package org.covsketch.gp.internal;

import org.jspecify.annotations.NullMarked;
