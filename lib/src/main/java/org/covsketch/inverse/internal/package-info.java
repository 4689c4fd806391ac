/** Residuals, Woodbury's identity, refinement, error bounds, and the planner that joins them. */
@NullMarked
package org.covsketch.inverse.internal;

import org.jspecify.annotations.NullMarked;
