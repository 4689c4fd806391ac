/** The benchmark command, and the list of suites that it runs. */
@NullMarked
package org.covsketch.bench;

import org.jspecify.annotations.NullMarked;
