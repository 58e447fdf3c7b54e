package io.twolane.batch.load;

import io.twolane.ingestion.file.FileContent;
import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;

/** A history file's copy in the object store, which every executor can read. */
record StoredFile(String location, String name, long size, Broadcast<SerializableConfiguration> hadoop)
        implements FileContent {
    @Override
    public InputStream open(long offset) throws IOException {
        Path path = new Path(location);
        FSDataInputStream stream = path.getFileSystem(hadoop.value().value()).open(path);
        stream.seek(offset);
        return stream;
    }
}
