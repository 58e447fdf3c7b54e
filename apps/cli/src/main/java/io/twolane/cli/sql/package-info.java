/** SQL over the lake, from the command line. */
@NullMarked
package io.twolane.cli.sql;

import org.jspecify.annotations.NullMarked;
