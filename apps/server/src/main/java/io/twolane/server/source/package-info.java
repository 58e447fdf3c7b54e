/** Reading, saving and restoring the text that declares a feed. */
@NullMarked
package io.twolane.server.source;

import org.jspecify.annotations.NullMarked;
