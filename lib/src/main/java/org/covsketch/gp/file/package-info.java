/** The model file, whose layout docs/model-format.md describes. */
@NullMarked
package org.covsketch.gp.file;

import org.jspecify.annotations.NullMarked;
