/** A home's life on disk: its lock, its first content, its secrets, its backup. */
@NullMarked
package io.twolane.cli.home;

import org.jspecify.annotations.NullMarked;
