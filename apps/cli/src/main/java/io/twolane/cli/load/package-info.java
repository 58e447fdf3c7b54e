/** The commands that put data through a feed's batch run and wait for the outcome. */
@NullMarked
package io.twolane.cli.load;

import org.jspecify.annotations.NullMarked;
