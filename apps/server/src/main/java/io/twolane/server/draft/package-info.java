/** Drafts of feeds for the console: samples are stored, read, and handed to the feed that was made of them. */
@NullMarked
package io.twolane.server.draft;

import org.jspecify.annotations.NullMarked;
