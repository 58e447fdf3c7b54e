/** The commands for DAGs, their runs and their logs. */
@NullMarked
package io.twolane.cli.dag;

import org.jspecify.annotations.NullMarked;
