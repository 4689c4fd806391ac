/** Learning a kernel, the noise and the mean by marginal likelihood. Internal. */
@NullMarked
package org.covsketch.gp.learn;

import org.jspecify.annotations.NullMarked;
