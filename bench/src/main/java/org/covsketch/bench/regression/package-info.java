/** Regression on real data: its accuracy, and its speed against scikit-learn, Smile and a dense factorisation. */
@NullMarked
package org.covsketch.bench.regression;

import org.jspecify.annotations.NullMarked;
