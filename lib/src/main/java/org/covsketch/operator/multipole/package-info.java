/**
 * Products with K in O(n), for kernels whose terms have up to three inputs each: a fast multipole method on Chebyshev
 * expansions, which needs only the kernel's values (after Fong and Darve 2009).
 *
 * <p>The kernel is multiplied out into {@code Component}s. The points of each are sorted into a {@code BoxTree}, and
 * {@code Interactions} assigns every pair of them to the {@code NearField}, which is exact, or to the {@code FarField}.
 * No rule of geometry decides that: a {@code KernelSeries} measures how well the kernel can be expanded between two
 * boxes.
 */
@NullMarked
package org.covsketch.operator.multipole;

import org.jspecify.annotations.NullMarked;
