/** Health and metrics: what a monitoring system asks. */
@NullMarked
package io.twolane.server.monitor;

import org.jspecify.annotations.NullMarked;
