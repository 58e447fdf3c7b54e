package io.twolane.lake.store;

import io.twolane.config.tls.TrustedAuthorities;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.s3a.S3AFileSystem;
import software.amazon.awssdk.awscore.AwsRequestOverrideConfiguration;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** Asks about buckets and creates them. It borrows Hadoop's client, so that every setting of the store applies. */
public final class Buckets {
    private static final AwsRequestOverrideConfiguration IMPATIENT = AwsRequestOverrideConfiguration.builder()
            .apiCallTimeout(Duration.ofSeconds(15))
            .build();

    private static final Set<String> WRONG_CREDENTIALS =
            Set.of("InvalidAccessKeyId", "SignatureDoesNotMatch", "InvalidToken", "ExpiredToken", "InvalidTokenId");

    private final Configuration hadoop;

    public Buckets(Configuration hadoop) {
        this.hadoop = hadoop;
    }

    /** Creates the bucket of an {@code s3a://} folder, unless it is there. A failure's message is one line. */
    public void ensure(URI folder) {
        String bucket = folder.getAuthority();
        String action = "list the bucket " + bucket;
        try {
            S3Client s3 = client(bucket);
            if (!exists(s3, folder)) {
                action = "create the bucket " + bucket;
                create(s3, folder);
            }
        } catch (SdkException | IOException e) {
            throw new StoreException("cannot " + action + ": " + explain(e));
        }
    }

    /** Fails if the store cannot be reached, or does not take the credentials. They need no right for this. */
    public void checkCredentials() {
        try {
            // No request is sent to this bucket.
            client("twolane").listBuckets(request -> request.overrideConfiguration(IMPATIENT));
        } catch (SdkException | IOException e) {
            if (!code(e).equals("AccessDenied")) {
                throw new StoreException(explain(e));
            }
        }
    }

    private S3Client client(String bucket) throws IOException {
        S3AFileSystem files = (S3AFileSystem) FileSystem.get(URI.create("s3a://" + bucket), hadoop);
        return files.getS3AInternals().getAmazonS3Client("to create buckets");
    }

    /** A listing works where only the folder may be listed, and unlike a HEAD its refusal says why. */
    private static boolean exists(S3Client s3, URI folder) {
        try {
            s3.listObjectsV2(request -> request.bucket(folder.getAuthority())
                    .prefix(folder.getPath().replaceFirst("/*$", "/").substring(1))
                    .delimiter("/")
                    .maxKeys(1)
                    .overrideConfiguration(IMPATIENT));
            return true;
        } catch (S3Exception e) {
            if (code(e).equals("NoSuchBucket")) {
                return false;
            }
            throw e;
        }
    }

    private static void create(S3Client s3, URI folder) {
        try {
            s3.createBucket(request -> request.bucket(folder.getAuthority()).overrideConfiguration(IMPATIENT));
        } catch (S3Exception e) {
            // Another worker may have been quicker.
            if (!exists(s3, folder)) {
                throw e;
            }
        }
    }

    private static String explain(Exception failure) {
        String code = code(failure);
        if (WRONG_CREDENTIALS.contains(code)) {
            return "the store refuses the credentials (" + code + "); check s3.access_key, s3.secret_key and"
                    + " s3.session_token";
        }
        if (code.equals("AccessDenied") || code.equals("BucketAlreadyExists")) {
            return "the credentials are wrong or lack that right, or the name is somebody else's (" + code
                    + "); to use one bucket" + " of your own for everything, set lake.root to s3a://BUCKET";
        }
        if (!code.isEmpty()) {
            return "the store answers " + code;
        }
        return TrustedAuthorities.explain(failure)
                .orElseGet(() ->
                        String.valueOf(failure.getMessage()).lines().findFirst().orElse(""));
    }

    private static String code(Exception failure) {
        return failure instanceof S3Exception refusal
                ? Optional.ofNullable(refusal.awsErrorDetails())
                        .map(details -> details.errorCode())
                        .orElse("")
                : "";
    }
}
