/** Argument checks, parallel loops, seeds and memory limits. */
@NullMarked
package org.covsketch.support;

import org.jspecify.annotations.NullMarked;
