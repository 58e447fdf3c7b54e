/** What a server does for the scheduler: loading DAGs, firing schedules, reaping, webhooks and retention. */
@NullMarked
package io.twolane.scheduler.server;

import org.jspecify.annotations.NullMarked;
