/** The embedded S3 server's process. */
@NullMarked
package io.twolane.store;

import org.jspecify.annotations.NullMarked;
