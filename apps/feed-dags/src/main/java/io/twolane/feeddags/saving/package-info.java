/** What a feed that an admin saves may name. Unlike a file's author, an admin is not trusted with the machine. */
@NullMarked
package io.twolane.feeddags.saving;

import org.jspecify.annotations.NullMarked;
