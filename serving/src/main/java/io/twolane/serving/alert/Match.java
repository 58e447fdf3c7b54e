package io.twolane.serving.alert;

import java.io.Serializable;
import java.time.Instant;

/**
 * A row that an alert is about.
 *
 * @param key empty for an alert that has none
 * @param data its values, as a JSON object
 */
public record Match(String key, Instant time, String data) implements Serializable {}
