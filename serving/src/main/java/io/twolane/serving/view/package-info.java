/** The tables that hold each view's partials, and the two ways in which they are written. */
@NullMarked
package io.twolane.serving.view;

import org.jspecify.annotations.NullMarked;
