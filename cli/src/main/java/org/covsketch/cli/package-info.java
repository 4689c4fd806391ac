/** The commands. */
@NullMarked
package org.covsketch.cli;

import org.jspecify.annotations.NullMarked;
