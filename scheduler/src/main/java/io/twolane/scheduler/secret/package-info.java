/** Named secrets and connections, and keeping their values out of sight. */
@NullMarked
package io.twolane.scheduler.secret;

import org.jspecify.annotations.NullMarked;
