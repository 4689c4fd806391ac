/** Minimisation of smooth functions within bounds. Internal. */
@NullMarked
package org.covsketch.optimize;

import org.jspecify.annotations.NullMarked;
