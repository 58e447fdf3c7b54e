package io.twolane.server.http;

import java.util.List;

/** A list that comes whole, with no pages. */
record Rows<T>(List<T> rows) {}
