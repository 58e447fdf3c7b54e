package io.twolane.worker.source;

import io.twolane.config.UrlAuthority;
import io.twolane.feeddags.source.SourceException;
import io.twolane.feeddags.source.SourceUrls;
import java.net.URI;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** A bucket on an S3 server that a connection names, in place of the lake's own. */
final class OtherS3Server {
    private OtherS3Server() {}

    /** {@code connection} is the URL that the connection {@code name} holds. */
    static Configuration configure(Configuration lake, String bucketName, String name, String connection)
            throws SourceException {
        URI url = SourceUrls.parse(connection);
        UrlAuthority authority = UrlAuthority.of(url);
        List<String> keys = authority.credentials();
        if (!connection.matches("https?://.*") || authority.host().isEmpty() || keys.size() != 2) {
            throw new SourceException("the connection '" + name + "' must be https://ACCESS_KEY:SECRET_KEY@host");
        }
        Configuration other = new Configuration(lake);
        String bucket = "fs.s3a.bucket." + bucketName + ".";
        other.set(bucket + "aws.credentials.provider", "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider");
        other.set(bucket + "endpoint", url.getScheme() + "://" + authority.address());
        other.set(bucket + "access.key", keys.get(0));
        other.set(bucket + "secret.key", keys.get(1));
        SourceUrls.parameter(url, "region").ifPresent(region -> other.set(bucket + "endpoint.region", region));
        return other;
    }
}
