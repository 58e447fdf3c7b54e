/** Outgoing HTTP requests, for tasks and webhooks. */
@NullMarked
package io.twolane.scheduler.web;

import org.jspecify.annotations.NullMarked;
