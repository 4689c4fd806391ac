/** Corrections for what a low-rank factor misses. Each is cheap to invert. */
@NullMarked
package org.covsketch.residual;

import org.jspecify.annotations.NullMarked;
