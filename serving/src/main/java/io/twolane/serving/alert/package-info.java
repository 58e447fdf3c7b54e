/** The matches of alerts, which of them still hold, and the notices that are yet to be delivered. */
@NullMarked
package io.twolane.serving.alert;

import org.jspecify.annotations.NullMarked;
