/** Watches a stream for its feed's alerts. */
@NullMarked
package io.twolane.speed.alert;

import org.jspecify.annotations.NullMarked;
