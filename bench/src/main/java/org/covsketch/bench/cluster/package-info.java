/** The run on Spark, which is a child process, so the benchmarks do not depend on Spark. */
@NullMarked
package org.covsketch.bench.cluster;

import org.jspecify.annotations.NullMarked;
