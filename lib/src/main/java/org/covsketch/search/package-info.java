/** Nearest-neighbour search. Internal. */
@NullMarked
package org.covsketch.search;

import org.jspecify.annotations.NullMarked;
