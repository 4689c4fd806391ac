/** The steps of a low-rank fit, cut into blocks of rows for a cluster. Exported to the Spark module alone. */
@NullMarked
package org.covsketch.distributed;

import org.jspecify.annotations.NullMarked;
