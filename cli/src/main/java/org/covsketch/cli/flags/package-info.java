/** Groups of flags that commands share, each checked and turned into the library's arguments. */
@NullMarked
package org.covsketch.cli.flags;

import org.jspecify.annotations.NullMarked;
