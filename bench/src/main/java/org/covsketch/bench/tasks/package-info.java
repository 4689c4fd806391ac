/** Whole tasks, each in a process of its own, against the tools that people use for them. */
@NullMarked
package org.covsketch.bench.tasks;

import org.jspecify.annotations.NullMarked;
