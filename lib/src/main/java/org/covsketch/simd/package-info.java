/**
 * Hot loops, each with a Vector API and a scalar version.
 *
 * <p>Habits of C2 shape them. A vector loop stays in one method and calls the Vector API directly, because C2 boxes vectors
 * that cross a call it did not inline; {@code bin/bench allocation} shows that. A {@code MemorySegment} is cast to its exact
 * class, or each load is a virtual call. A vector that a loop carries is an argument and not a receiver, since without a profile
 * C2 cannot tell its class. A loop that fills the registers hides its step, or it is unrolled and spills.
 * {@code reduceLanes} is not used, since its order changes when C2 compiles it.
 */
@NullMarked
package org.covsketch.simd;

import org.jspecify.annotations.NullMarked;
