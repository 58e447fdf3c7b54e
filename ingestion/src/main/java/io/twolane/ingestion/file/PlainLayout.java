package io.twolane.ingestion.file;

import io.twolane.ingestion.text.Decoder;
import io.twolane.ingestion.value.Origin;
import io.twolane.ingestion.value.Spaces;
import java.nio.CharBuffer;
import java.util.List;

/** Each line goes whole into the first column, as the message of a plain-text stream does. */
record PlainLayout() implements Layout {
    @Override
    public Parser parser(Decoder decoder) {
        return (record, row, fields) -> {
            CharBuffer text = decoder.chars(record.bytes(), record.start(), record.end());
            if (text == null) {
                return decoder.fault();
            }
            fields.put(0, Spaces.strip(text.toString()), Origin.BARE);
            return null;
        };
    }

    @Override
    public List<String> describe() {
        return List.of("plain lines");
    }
}
