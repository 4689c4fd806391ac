/** Where work runs: the threads that the options ask for, and the warning about a slow JVM. */
@NullMarked
package org.covsketch.execution;

import org.jspecify.annotations.NullMarked;
