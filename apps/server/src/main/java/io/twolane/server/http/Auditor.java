package io.twolane.server.http;

import java.util.Map;

/** Keeps the record of who changed what. */
@FunctionalInterface
public interface Auditor {
    /** One attempt at a change, and the status that answered it. */
    record Entry(String user, String action, String target, Map<String, Object> detail, int status, String address) {}

    void record(Entry entry);
}
