/** The solver's options and the back end in use. */
@NullMarked
package org.covsketch;

import org.jspecify.annotations.NullMarked;
