/** {@code twolane up}: the whole platform on one machine, under one supervisor. */
@NullMarked
package io.twolane.cli.up;

import org.jspecify.annotations.NullMarked;
