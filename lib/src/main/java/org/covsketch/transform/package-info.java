/** Fast orthonormal transforms: Walsh–Hadamard, cosine and Hartley. */
@NullMarked
package org.covsketch.transform;

import org.jspecify.annotations.NullMarked;
