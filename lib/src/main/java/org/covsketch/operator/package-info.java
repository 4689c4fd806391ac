/** The matrix K + noise, and the ways to multiply by it. */
@NullMarked
package org.covsketch.operator;

import org.jspecify.annotations.NullMarked;
