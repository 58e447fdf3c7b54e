package io.twolane.config;

import java.io.Serializable;

/** A line of a file, counted from 1. Line 0 stands for the whole file. */
public record Place(String file, int line) implements Serializable {
    public ConfigException error(String reason) {
        return new ConfigException(this, reason);
    }

    @Override
    public String toString() {
        return line == 0 ? file : file + ":" + line;
    }
}
