/** The routes of alerts, reports and SQL over the lake. */
@NullMarked
package io.twolane.server.answer;

import org.jspecify.annotations.NullMarked;
