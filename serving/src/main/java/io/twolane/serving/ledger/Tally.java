package io.twolane.serving.ledger;

import java.io.Serializable;

/** What became of some records. */
public record Tally(long accepted, long filtered, long rejected) implements Serializable {
    public static final Tally NONE = new Tally(0, 0, 0);

    public long received() {
        return accepted + filtered + rejected;
    }

    public Tally plus(Tally other) {
        return new Tally(accepted + other.accepted, filtered + other.filtered, rejected + other.rejected);
    }

    @Override
    public String toString() {
        return accepted + " accepted, " + filtered + " filtered, " + rejected + " rejected";
    }
}
