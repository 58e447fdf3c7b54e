/** DAG files: their model, their rules and how they are read. Nothing here touches the database. */
@NullMarked
package io.twolane.scheduler.dag;

import org.jspecify.annotations.NullMarked;
