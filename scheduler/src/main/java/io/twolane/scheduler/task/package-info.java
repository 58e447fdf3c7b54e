/** What a task type implements, and what it is given. Plug-ins need no other package of the scheduler. */
@NullMarked
package io.twolane.scheduler.task;

import org.jspecify.annotations.NullMarked;
