/** YAML with line numbers, the home folder and the settings. */
@NullMarked
package io.twolane.config;

import org.jspecify.annotations.NullMarked;
