/** Classes, counts and heavy tails, each as a few regressions with a noise for each row. */
@NullMarked
package org.covsketch.gp.family;

import org.jspecify.annotations.NullMarked;
