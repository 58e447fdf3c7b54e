/** The commands that say whether all is well, with the platform running or not. */
@NullMarked
package io.twolane.cli.status;

import org.jspecify.annotations.NullMarked;
