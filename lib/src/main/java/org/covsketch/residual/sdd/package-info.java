/** The symmetric diagonally dominant residual of Wang et al., and the sparse series that invert it. */
@NullMarked
package org.covsketch.residual.sdd;

import org.jspecify.annotations.NullMarked;
