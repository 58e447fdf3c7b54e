package io.twolane.ingestion.file;

import io.twolane.ingestion.text.Decoder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Tells UTF-8 from Windows-1252 by all of a file's lines, and notices text that is neither. */
final class EncodingSurvey {
    /** Now and then two Western letters are valid UTF-8 by chance. */
    private static final int CHANCE = 100;

    private static final int FEW = 20;

    /** Western words rarely have this many accented letters in a row; other scripts have little else. */
    private static final int FOREIGN_RUN = 3;

    /** Bytes that Windows-1252 leaves out or hardly uses, and with which Japanese characters start. */
    private static final String FOREIGN_BYTES = "\u0081\u0082\u0083\u008d\u008f\u0090\u009d";

    private final Decoder utf8 = Decoder.of(StandardCharsets.UTF_8);
    private long validLines;
    private long otherLines;
    private long highBytes;
    private long foreignBytes;
    private long firstForeignLine;

    /** Takes a line that is not all ASCII. */
    void see(byte[] bytes, int from, int to, long line) {
        if (utf8.chars(bytes, from, to) != null) {
            for (int i = from; i < to; i++) {
                if (bytes[i] < 0) {
                    validLines++;
                    return;
                }
            }
            return;
        }
        otherLines++;
        int run = 0;
        for (int i = from; i < to; i++) {
            run = bytes[i] < 0 ? run + 1 : 0;
            highBytes += run > 0 ? 1 : 0;
            if (run >= FOREIGN_RUN || (run > 0 && FOREIGN_BYTES.indexOf(bytes[i] & 0xFF) >= 0)) {
                foreignBytes += run == FOREIGN_RUN ? FOREIGN_RUN : 1;
                firstForeignLine = firstForeignLine == 0 ? line : firstForeignLine;
            }
        }
    }

    /** A file that mixes the two is UTF-8, and its other lines are rejected. */
    Charset settle(long lines) throws FileRefusedException {
        if (validLines * CHANCE >= otherLines) {
            return StandardCharsets.UTF_8;
        }
        // A few damaged lines among many of plain ASCII are rejected one by one.
        if (3 * foreignBytes > highBytes && otherLines * FEW <= lines && firstForeignLine > 1) {
            return StandardCharsets.UTF_8;
        }
        if (3 * foreignBytes > highBytes) {
            throw new FileRefusedException("line " + firstForeignLine + " is neither UTF-8 nor Western European text;"
                    + " save the file as UTF-8, or name its encoding under 'history', as in 'encoding: windows-1251'");
        }
        return Decoder.WESTERN;
    }
}
