/** The samplers, their models and their diagnostics. */
@NullMarked
package org.covsketch.mcmc.internal;

import org.jspecify.annotations.NullMarked;
