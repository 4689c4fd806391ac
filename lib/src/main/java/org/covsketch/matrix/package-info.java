/** Dense matrices, blocked products and tall-skinny QR. */
@NullMarked
package org.covsketch.matrix;

import org.jspecify.annotations.NullMarked;
