package io.twolane.server.http;

/** A query parameter of a route, or a field of its JSON body. */
public record Parameter(String name, Type type, String description) {
    /** How the value is written. */
    public enum Type {
        STRING,
        INTEGER,
        NUMBER,
        BOOLEAN,
        TIME,
        /** Strings: a repeated parameter, or a JSON array. */
        LIST,
        OBJECT,
        /** A JSON array of objects. */
        OBJECTS
    }
}
