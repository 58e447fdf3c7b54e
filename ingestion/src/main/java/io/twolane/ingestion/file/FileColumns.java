package io.twolane.ingestion.file;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.twolane.feed.FileFormat;
import io.twolane.ingestion.csv.Header;
import io.twolane.ingestion.csv.HeaderSearch;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The columns of a file that no feed describes yet.
 *
 * @param names a CSV's headers, less those that occur twice, or the dotted paths to the single values in JSON
 */
public record FileColumns(boolean json, List<String> names) {
    private static final int HEAD_BYTES = 1 << 20;

    /** Looks at the first megabyte. */
    public static FileColumns of(FileContent content, FileFormat format) throws IOException, FileRefusedException {
        TextSource source = TextSource.of(content, format.encoding());
        byte[] head = source.head(HEAD_BYTES);
        if (JsonLayout.fits(head)) {
            Set<String> paths = new LinkedHashSet<>();
            ObjectMapper mapper = new ObjectMapper();
            source.decoder()
                    .string(head, 0, head.length)
                    .lines()
                    .forEach(line -> collect(parse(mapper, line), "", paths));
            return new FileColumns(true, List.copyOf(paths));
        }
        List<String> names = new HeaderSearch(head, source.decoder(), format, HEAD_BYTES)
                .byShape()
                .map(Header::named)
                .orElseThrow(() -> new FileRefusedException("the file is empty"));
        return new FileColumns(
                false,
                names.stream()
                        .filter(name -> Collections.frequency(names, name) == 1)
                        .toList());
    }

    /** A bad line names no columns; it is reported when the file is read. */
    private static JsonNode parse(ObjectMapper mapper, String line) {
        try {
            return mapper.readTree(line);
        } catch (JsonProcessingException e) {
            return mapper.missingNode();
        }
    }

    private static void collect(JsonNode object, String prefix, Set<String> paths) {
        object.forEachEntry((key, value) -> {
            if (value.isObject()) {
                collect(value, prefix + key + ".", paths);
            } else if (!value.isArray() && !value.isNull() && !key.isBlank()) {
                paths.add(prefix + key);
            }
        });
    }
}
