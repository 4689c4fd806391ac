/** Table formats other than delimited text, each of which hands the one table reader its {@link org.covsketch.cli.formats.Records}. */
@NullMarked
package org.covsketch.cli.formats;

import org.jspecify.annotations.NullMarked;
