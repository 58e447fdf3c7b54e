package io.twolane.lake.table;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.iceberg.ManifestFile;
import org.apache.iceberg.ManifestFiles;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.TableMetadataParser;
import org.apache.iceberg.hadoop.HadoopFileIO;
import org.apache.iceberg.io.CloseableIterable;

/**
 * What a table needs in order to stand as it did at one commit. Earlier snapshots are left out, since their files may
 * be deleted at any moment.
 *
 * @param metadata the table's, with only the current snapshot
 * @param metadataLocation a new name for that, beside the file that it was made from
 * @param files the locations of the snapshot's manifests and data files
 */
public record CurrentFiles(String metadata, String metadataLocation, List<String> files) {
    public static CurrentFiles of(String metadataLocation, Configuration hadoop) throws IOException {
        try (HadoopFileIO io = new HadoopFileIO(hadoop)) {
            TableMetadata table = TableMetadataParser.read(io, metadataLocation);
            Snapshot current = table.currentSnapshot();
            List<String> files = new ArrayList<>();
            if (current != null) {
                files.add(current.manifestListLocation());
                List<ManifestFile> manifests = current.allManifests(io);
                manifests.forEach(manifest -> files.add(manifest.path()));
                for (ManifestFile manifest : manifests) {
                    try (CloseableIterable<String> paths = ManifestFiles.readPaths(manifest, io, table.specsById())) {
                        paths.forEach(files::add);
                    }
                }
            }
            String newName = metadataLocation.replaceFirst("-[^/]*$", "-" + UUID.randomUUID() + ".metadata.json");
            return new CurrentFiles(withoutHistory(table), newName, files);
        }
    }

    private static String withoutHistory(TableMetadata table) {
        ObjectNode json = Json.read(TableMetadataParser.toJson(table), ObjectNode.class);
        long current = json.path("current-snapshot-id").asLong();
        for (String list : List.of("snapshots", "snapshot-log")) {
            json.withArray(list).removeIf(entry -> entry.path("snapshot-id").asLong() != current);
        }
        json.putArray("metadata-log");
        return Json.write(json);
    }
}
