/**
 * Measures as mergeable partials. Each kind keeps its three forms side by side: how rows add to it in Java, the
 * columns that store it, and the SQL that merges those.
 */
@NullMarked
package io.twolane.serving.measure;

import org.jspecify.annotations.NullMarked;
