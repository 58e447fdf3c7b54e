/** The feed routes, and the watch on the home's feeds folder. */
@NullMarked
package io.twolane.server.feed;

import org.jspecify.annotations.NullMarked;
