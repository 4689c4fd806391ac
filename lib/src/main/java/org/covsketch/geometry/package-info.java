/** Scaled points, their orders and their nearest neighbours. */
@NullMarked
package org.covsketch.geometry;

import org.jspecify.annotations.NullMarked;
