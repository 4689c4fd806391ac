/**
 * EigenGP (Peng and Qi 2014): a low-rank model whose basis points and weights maximise the evidence.
 *
 * <p>With M basis points B and K_BB = UΛUᵀ, the basis functions are φⱼ(x) = √M·k(x, B)uⱼ/λⱼ, and the function is Σ αⱼφⱼ with
 * αⱼ ~ N(0, wⱼ). K_BB has 10⁻⁸ of the variance added to its diagonal, so basis points may coincide. The default ties w to
 * λ/M while it learns the rest, and then learns w. Joint learning is the paper's EigenGP*, and holds B within one length of
 * the inputs' range. The diagonal residual is its EigenGP⁺.
 *
 * <p>The start decides the result, so there are three: k-means centres, rows chosen greedily by their gain in evidence, and
 * the same at 1.5 times the lengths. On a large problem each gets a tenth of the evaluations, and the leader the rest. An
 * evaluation makes two passes over blocks of rows, in 3nM² to 8nM² flops. Their number follows from the sizes, never from a
 * clock.
 */
@NullMarked
package org.covsketch.gp.eigen;

import org.jspecify.annotations.NullMarked;
