package io.twolane.lake.store;

import io.twolane.config.Setting;
import io.twolane.config.Settings;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider;
import org.apache.hadoop.fs.s3a.TemporaryAWSCredentialsProvider;
import software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider;

/** How Hadoop's S3A client reaches the store. */
public final class StoreProperties {
    private StoreProperties() {}

    public static Map<String, String> hadoop(Settings settings) {
        Map<String, String> s3a = new HashMap<>();
        s3a.put("fs.s3a.aws.credentials.provider", credentialsProvider(settings).getName());
        s3a.put("fs.s3a.endpoint.region", settings.get(Setting.S3_REGION));
        settings.find(Setting.S3_ENDPOINT).ifPresent(endpoint -> s3a.put("fs.s3a.endpoint", endpoint));
        settings.find(Setting.S3_ACCESS_KEY).ifPresent(key -> s3a.put("fs.s3a.access.key", key));
        settings.find(Setting.S3_SECRET_KEY).ifPresent(key -> s3a.put("fs.s3a.secret.key", key));
        settings.find(Setting.S3_SESSION_TOKEN).ifPresent(token -> s3a.put("fs.s3a.session.token", token));
        s3a.put("fs.s3a.path.style.access", "true");
        s3a.put("fs.s3a.audit.execution.interceptors", EmptyUploads.class.getName());
        // Iceberg writes each file once under a new name, so the checks for what is already there only cost time.
        s3a.put("fs.s3a.performance.flags", "create,delete,mkdir");
        s3a.put("fs.s3a.create.conditional.enabled", "false");
        s3a.put("fs.s3a.change.detection.mode", "none");
        s3a.put("fs.s3a.change.detection.version.required", "false");
        s3a.put("fs.s3a.fast.upload.buffer", "array");
        // Each open file holds one part in the heap.
        s3a.put("fs.s3a.multipart.size", "8M");
        s3a.put("fs.s3a.fast.upload.active.blocks", "2");
        // An outage should show within seconds. The scheduler and the archive do the long retrying.
        s3a.put("fs.s3a.attempts.maximum", "2");
        s3a.put("fs.s3a.retry.limit", "3");
        s3a.put("fs.s3a.connection.timeout", "60s");
        s3a.putAll(settings.properties(Settings.Library.S3));
        return s3a;
    }

    /** AWS's own chain of providers may call a cloud's metadata address, so it has to be asked for. */
    private static Class<?> credentialsProvider(Settings settings) {
        if (settings.flag(Setting.S3_USE_ROLE)) {
            if (settings.find(Setting.S3_ACCESS_KEY).isPresent()) {
                throw settings.error(Setting.S3_USE_ROLE, "takes the place of s3.access_key; remove one of them");
            }
            return DefaultCredentialsProvider.class;
        }
        return settings.find(Setting.S3_SESSION_TOKEN).isPresent()
                ? TemporaryAWSCredentialsProvider.class
                : SimpleAWSCredentialsProvider.class;
    }
}
