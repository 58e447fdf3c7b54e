/** What commands share to talk to a server and to show its answers. */
@NullMarked
package io.twolane.cli.api;

import org.jspecify.annotations.NullMarked;
