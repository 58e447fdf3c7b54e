/** The account of every record: how many were accepted, filtered, rejected or lost, and where they are kept. */
@NullMarked
package io.twolane.serving.ledger;

import org.jspecify.annotations.NullMarked;
