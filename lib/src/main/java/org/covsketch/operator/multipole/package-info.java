/**
 * Products with K in O(n), for kernels whose terms have up to three inputs each: a fast multipole method on Chebyshev
 * expansions, which needs only the kernel's values (after Fong and Darve 2009).
 *
 * <p>The kernel is multiplied out into {@code Component}s. The points of each are sorted into a {@code BoxTree}, and
 * {@code Interactions} assigns every pair of them to the {@code NearField}, which is exact, or to the {@code FarField}.
 * No rule of geometry decides that: a {@code KernelSeries} measures how well the kernel can be expanded between two
 * boxes.
 *
 * <p>The limit of three inputs holds for each term. An angle costs more, by up to a third of the ratio of the two lengths.
 * A product with a Matérn kernel that sees only some of the term's inputs has a kink along a line or a plane, where
 * entries are exact, so it costs up to n^1.7. A periodic kernel goes by its Fourier series, of at most 4096 columns, and a
 * linear or constant one exactly, as low rank. A caller's kernel is first tried against exact rows. Each entry lies
 * within a chosen share of the kernel's variance, down to 10⁻¹³.
 */
@NullMarked
package org.covsketch.operator.multipole;

import org.jspecify.annotations.NullMarked;
