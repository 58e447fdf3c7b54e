/** The task types that every worker has, and the loading of users' own. */
@NullMarked
package io.twolane.scheduler.builtin;

import org.jspecify.annotations.NullMarked;
