/** Table formats other than delimited text, each copied to a temporary CSV file for the one table reader. */
@NullMarked
package org.covsketch.cli.transcript;

import org.jspecify.annotations.NullMarked;
