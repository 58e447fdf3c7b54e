/** Who may come in: users, passwords, tokens and sessions, and the record of what each of them changed. */
@NullMarked
package io.twolane.server.access;

import org.jspecify.annotations.NullMarked;
