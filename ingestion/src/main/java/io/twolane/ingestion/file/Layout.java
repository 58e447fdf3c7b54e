package io.twolane.ingestion.file;

import io.twolane.ingestion.row.Fields;
import io.twolane.ingestion.text.Decoder;
import io.twolane.ingestion.text.Position;
import io.twolane.ingestion.text.RawRecord;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a file's records map to a feed's columns. */
interface Layout extends Serializable {
    /** Takes records apart, on one thread. */
    interface Parser {
        /** Hands over the fields of one of the record's rows, or gives the reason why it has none. */
        @Nullable
        String parse(RawRecord record, int row, Fields fields);
    }

    Parser parser(Decoder decoder);

    /** What was found, for a log. */
    List<String> describe();

    /** Null where a record is a plain line. */
    default @Nullable Character separator() {
        return null;
    }

    default Position start() {
        return Position.START;
    }

    default int rowsPerRecord() {
        return 1;
    }

    /** Whether the record holds nothing, and so is no row at all. */
    default boolean isEmpty(RawRecord record) {
        return record.holdsOnly("", record.start());
    }
}
