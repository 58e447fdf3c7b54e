/** History files to typed rows: one pass plans how a file is read, and its splits are then read apart. */
@NullMarked
package io.twolane.ingestion.file;

import org.jspecify.annotations.NullMarked;
