/** Which declaration of each feed is in force. */
@NullMarked
package io.twolane.serving.declaration;

import org.jspecify.annotations.NullMarked;
