/** Compares what is served with a recomputation, and keeps the findings. */
@NullMarked
package io.twolane.serving.verify;

import org.jspecify.annotations.NullMarked;
