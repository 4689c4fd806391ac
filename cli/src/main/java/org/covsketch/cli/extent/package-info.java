/** Where a model's training rows lie, and the grids and next steps that follow from that. */
@NullMarked
package org.covsketch.cli.extent;

import org.jspecify.annotations.NullMarked;
