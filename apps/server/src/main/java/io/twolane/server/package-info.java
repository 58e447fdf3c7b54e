/** The server process: it wires the scheduler's loop, the REST API and the console together. */
@NullMarked
package io.twolane.server;

import org.jspecify.annotations.NullMarked;
