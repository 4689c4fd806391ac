/** Pictures of fits, inversions and chains, drawn without a display. {@link Plots} has the ready-made ones. */
@NullMarked
package org.covsketch.cli.plot;

import org.jspecify.annotations.NullMarked;
