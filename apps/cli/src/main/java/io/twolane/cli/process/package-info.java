/** The command lines of Twolane's own processes, and the commands that run one of them alone. */
@NullMarked
package io.twolane.cli.process;

import org.jspecify.annotations.NullMarked;
