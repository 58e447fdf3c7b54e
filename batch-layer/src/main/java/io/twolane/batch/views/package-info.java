/** The lake to the batch views. */
@NullMarked
package io.twolane.batch.views;

import org.jspecify.annotations.NullMarked;
