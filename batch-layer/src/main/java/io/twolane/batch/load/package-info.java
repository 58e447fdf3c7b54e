/** History files, and replayed messages, into the lake. */
@NullMarked
package io.twolane.batch.load;

import org.jspecify.annotations.NullMarked;
