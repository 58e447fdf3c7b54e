/** Delivers the notices of alerts, at least once. */
@NullMarked
package io.twolane.worker.notice;

import org.jspecify.annotations.NullMarked;
