/** The marginal likelihood of groups of rows (Vecchia's approximation), and Titsias's bound on it. Internal. */
@NullMarked
package org.covsketch.gp.likelihood;

import org.jspecify.annotations.NullMarked;
