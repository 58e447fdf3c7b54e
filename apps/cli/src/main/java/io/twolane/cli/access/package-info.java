/** The commands for users and tokens. */
@NullMarked
package io.twolane.cli.access;

import org.jspecify.annotations.NullMarked;
