/** EigenGP (Peng and Qi 2014): a low-rank model whose basis points and weights maximise the evidence. */
@NullMarked
package org.covsketch.gp.eigen;

import org.jspecify.annotations.NullMarked;
