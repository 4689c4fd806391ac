/** Hot loops, each with a Vector API and a scalar version. */
@NullMarked
package org.covsketch.simd;

import org.jspecify.annotations.NullMarked;
