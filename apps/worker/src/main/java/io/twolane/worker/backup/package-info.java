/** Backs a running platform up to a folder, and restores it from there. */
@NullMarked
package io.twolane.worker.backup;

import org.jspecify.annotations.NullMarked;
