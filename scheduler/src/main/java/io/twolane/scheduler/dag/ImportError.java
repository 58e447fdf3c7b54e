package io.twolane.scheduler.dag;

import io.twolane.config.ConfigException;
import io.twolane.config.Place;

/** Why a file gave no DAG. */
public record ImportError(Place place, String reason) {
    public static ImportError of(ConfigException fault) {
        return new ImportError(fault.place(), fault.reason());
    }

    @Override
    public String toString() {
        return place + ": " + reason;
    }
}
