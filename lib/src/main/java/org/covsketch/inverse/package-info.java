/** The inverse of K + noise·I, and how far it is from the exact one. */
@NullMarked
package org.covsketch.inverse;

import org.jspecify.annotations.NullMarked;
