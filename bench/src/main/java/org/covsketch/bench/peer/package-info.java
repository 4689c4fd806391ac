/** The code that covsketch is measured against, each at its best settings. */
@NullMarked
package org.covsketch.bench.peer;

import org.jspecify.annotations.NullMarked;
