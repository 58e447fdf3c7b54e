/** Commands that work on a feed's data: previewing files, drafting a feed, and writing to and reading its topic. */
@NullMarked
package io.twolane.cli.feeds;

import org.jspecify.annotations.NullMarked;
