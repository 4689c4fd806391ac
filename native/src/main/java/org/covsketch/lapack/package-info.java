/** LAPACK through netlib, on a bundled OpenBLAS, with sizes checked before each call and info after. */
@NullMarked
package org.covsketch.lapack;

import org.jspecify.annotations.NullMarked;
