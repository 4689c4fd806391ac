/** LAPACK through dev.ludovic.netlib, on a bundled OpenBLAS or in Java, with sizes checked before each call and info after. */
@NullMarked
package org.covsketch.lapack;

import org.jspecify.annotations.NullMarked;
