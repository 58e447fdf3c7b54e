/** The {@code twolane} command and what its subcommands share. */
@NullMarked
package io.twolane.cli;

import org.jspecify.annotations.NullMarked;
