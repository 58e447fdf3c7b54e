/** Certificates and keys, as people keep them: in PEM files. */
@NullMarked
package io.twolane.config.tls;

import org.jspecify.annotations.NullMarked;
