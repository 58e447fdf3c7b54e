/** Lays out an installation from what the build made. None of this is shipped. */
@NullMarked
package io.twolane.dist;

import org.jspecify.annotations.NullMarked;
