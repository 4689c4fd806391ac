/** Matrices in NumPy, Matrix Market and CSV files. */
@NullMarked
package org.covsketch.cli.matrix;

import org.jspecify.annotations.NullMarked;
