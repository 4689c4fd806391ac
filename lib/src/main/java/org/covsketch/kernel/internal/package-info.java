/** The built-in kernels, as a tree of terms, and the covariance matrices behind the public factories. */
@NullMarked
package org.covsketch.kernel.internal;

import org.jspecify.annotations.NullMarked;
