/** Routes as declarations. Authorization, the audit log, errors and the OpenAPI document all follow from them. */
@NullMarked
package io.twolane.server.http;

import org.jspecify.annotations.NullMarked;
