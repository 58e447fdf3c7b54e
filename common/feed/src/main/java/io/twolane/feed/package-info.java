/** The feed declaration: what one file in {@code feeds/} says. */
@NullMarked
package io.twolane.feed;

import org.jspecify.annotations.NullMarked;
