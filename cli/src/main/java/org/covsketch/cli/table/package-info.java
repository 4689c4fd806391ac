/** Tables as people save them, read into numbers. Start at {@link org.covsketch.cli.table.TableReader}. */
@NullMarked
package org.covsketch.cli.table;

import org.jspecify.annotations.NullMarked;
