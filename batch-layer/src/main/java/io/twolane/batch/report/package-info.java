/** Reports and exports: queries whose rows leave the lake. */
@NullMarked
package io.twolane.batch.report;

import org.jspecify.annotations.NullMarked;
