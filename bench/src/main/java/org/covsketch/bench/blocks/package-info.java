/** The building blocks against their peers: a JMH benchmark and a suite for each. */
@NullMarked
package org.covsketch.bench.blocks;

import org.jspecify.annotations.NullMarked;
