package io.twolane.ingestion.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;

/** A file's bytes, wherever they are kept. They must not change between planning and reading. */
public interface FileContent extends Serializable {
    /** The name that the user gave the file, without a folder. */
    String name();

    long size();

    /** The bytes from {@code offset} to the end. */
    InputStream open(long offset) throws IOException;
}
