/** Conjugate gradients and Lanczos iterations, on any operator. */
@NullMarked
package org.covsketch.krylov;

import org.jspecify.annotations.NullMarked;
