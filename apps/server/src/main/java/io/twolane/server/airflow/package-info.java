/** The scheduler's REST API, with the routes and bodies of Airflow 3. */
@NullMarked
package io.twolane.server.airflow;

import org.jspecify.annotations.NullMarked;
