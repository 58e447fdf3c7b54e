/** How far each of a feed's two streaming queries has read. */
@NullMarked
package io.twolane.serving.stream;

import org.jspecify.annotations.NullMarked;
