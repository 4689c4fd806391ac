/**
 * The parts of the fast transforms.
 *
 * <p>Work is done on a <em>panel</em>: a few signals side by side, with entry e of signal s at {@code e * width + s}.
 * Each vector lane then holds one signal, and no step needs a shuffle. Every transform is a sparse map into a panel, a
 * fast core, and a sparse map out of it. All that surrounds the core (reordering, signs, scaling, twiddle factors, the
 * choice of outputs) is multiplied into those two maps beforehand, and so costs no pass of its own.
 */
@NullMarked
package org.covsketch.transform.internal;

import org.jspecify.annotations.NullMarked;
