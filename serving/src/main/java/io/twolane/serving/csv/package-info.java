/** CSV that is safe to open in a spreadsheet. */
@NullMarked
package io.twolane.serving.csv;

import org.jspecify.annotations.NullMarked;
