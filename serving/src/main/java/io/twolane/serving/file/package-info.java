/** A feed's history files: which are waiting, and what became of the others. */
@NullMarked
package io.twolane.serving.file;

import org.jspecify.annotations.NullMarked;
