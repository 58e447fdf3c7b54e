/** The panels that the console shows for a feed. */
@NullMarked
package io.twolane.feed.dashboard;

import org.jspecify.annotations.NullMarked;
