package io.twolane.feed.simulation;

import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rule by which one value of a simulated message is made. */
public sealed interface Generator extends Serializable {
    /** A number, a boolean or a text. Null leaves the field out. */
    record Constant(@Nullable Object value) implements Generator {}

    /** Text with earlier values in it. The parts are literal text and names in turn, literal text first. */
    record Template(List<String> parts) implements Generator {}

    /** An object, whose fields are made in order. */
    record Group(Map<String, Generator> fields) implements Generator {}

    record Choice(List<Generator> options, List<Double> weights) implements Generator {}

    /** From {@code least} to {@code most} values, joined by spaces. */
    record Repeat(Generator item, int least, int most) implements Generator {}

    /** A number, blurred by normal noise, then held within limits and rounded. */
    record Amount(Quantity quantity, double noise, double min, double max, int decimals) implements Generator {}

    /** The label of the first limit that an earlier value is below. */
    record Bands(String of, List<Double> limits, List<String> labels, String otherwise) implements Generator {}

    /** One rule or the other, by chance. */
    record Sometimes(double chance, Generator then, Generator otherwise) implements Generator {}

    /** One rule while the key has an incident, and the other at all other times. */
    record InIncident(Generator then, Generator otherwise) implements Generator {}

    /** The message's time. */
    enum Time implements Generator {
        ISO,
        /** ISO in the feed's zone, without an offset. */
        LOCAL,
        EPOCH_SECONDS,
        EPOCH_MILLIS
    }

    /** A value that tells one message, or one key, from the others. */
    enum Id implements Generator {
        UUID,
        /** Counts the messages since the start, from 1. */
        SEQUENCE,
        /** The key's number, from 1. */
        KEY
    }

    /** Where an amount comes from. */
    sealed interface Quantity extends Serializable {}

    record Between(double low, double high) implements Quantity {}

    /** Goes from {@code idle} to {@code busy} as the load goes from 0 to 1. */
    record Follow(double idle, double busy) implements Quantity {}

    /** What came together since the key's last message, at an hourly rate that follows the load. */
    record PerHour(double idle, double busy) implements Quantity {}

    /** Runs from {@code full} to {@code empty} and starts again, each key at its own moment. */
    record Drain(double full, double empty, Duration over) implements Quantity {}

    record Product(List<String> factors) implements Quantity {}
}
