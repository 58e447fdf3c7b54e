package io.twolane.server.answer;

import io.twolane.database.Json;
import io.twolane.server.http.Request;
import io.twolane.serving.csv.CsvCells;
import io.twolane.serving.sql.SqlDownload;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import org.jdbi.v3.core.Jdbi;

/** Sends a query's whole result, once a worker has written all of it. */
final class SqlCsv {
    private SqlCsv() {}

    static void send(Request request, Jdbi jdbi, UUID query, String outcome) throws IOException {
        SqlDownload download = Json.read(outcome, SqlDownload.class);
        byte[] header = CsvCells.line(download.columns()).getBytes(StandardCharsets.UTF_8);
        request.context()
                .contentType("text/csv; charset=utf-8")
                .header("Content-Disposition", "attachment; filename=\"result.csv\"");
        // Javalin's own stream would compress, and lose the length by which any client sees that a part is missing.
        HttpServletResponse response = request.context().res();
        response.setContentLengthLong(header.length + download.bytes());
        OutputStream out = response.getOutputStream();
        out.write(header);
        out.flush();
        download.copy(jdbi, query, out);
    }
}
