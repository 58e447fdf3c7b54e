/** The rows of reports, as the last batch run computed them. */
@NullMarked
package io.twolane.serving.report;

import org.jspecify.annotations.NullMarked;
