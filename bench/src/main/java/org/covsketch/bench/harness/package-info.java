/** What every suite needs: ways to time work, and to report and store what was found. */
@NullMarked
package org.covsketch.bench.harness;

import org.jspecify.annotations.NullMarked;
