/** Real services for tests, started once and shared. */
@NullMarked
package io.twolane.testing;

import org.jspecify.annotations.NullMarked;
