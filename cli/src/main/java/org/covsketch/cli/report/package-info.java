/** What a command tells its user: the summary or JSON, warnings, progress and held-out scores. */
@NullMarked
package org.covsketch.cli.report;

import org.jspecify.annotations.NullMarked;
