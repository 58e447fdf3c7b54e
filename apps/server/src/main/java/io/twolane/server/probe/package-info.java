/** Asks services that may hang, without hanging. */
@NullMarked
package io.twolane.server.probe;

import org.jspecify.annotations.NullMarked;
