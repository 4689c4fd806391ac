/** The in-place dense algebra that the rest of the library is built on. */
@NullMarked
package org.covsketch.matrix.internal;

import org.jspecify.annotations.NullMarked;
