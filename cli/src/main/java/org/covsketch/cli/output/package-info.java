/** Outputs that appear whole or not at all. */
@NullMarked
package org.covsketch.cli.output;

import org.jspecify.annotations.NullMarked;
