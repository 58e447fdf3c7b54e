/** The PostgreSQL pool, migrations and notifications. */
@NullMarked
package io.twolane.database;

import org.jspecify.annotations.NullMarked;
