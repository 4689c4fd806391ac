/** The time axis of a table, and the periods that its periodogram shows. Internal. */
@NullMarked
package org.covsketch.gp.series;

import org.jspecify.annotations.NullMarked;
