/** The program behind {@code bin/spark-cluster}. It is no part of the API. */
@NullMarked
package org.covsketch.spark.cluster;

import org.jspecify.annotations.NullMarked;
