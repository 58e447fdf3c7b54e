/** The web console's pages, and the few routes that sum up what would take it hundreds of requests. */
@NullMarked
package io.twolane.server.console;

import org.jspecify.annotations.NullMarked;
