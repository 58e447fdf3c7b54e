package io.twolane.config.tls;

import io.twolane.config.Setting;
import io.twolane.config.Settings;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/**
 * Adds the authorities of {@code tls.ca_file} to those that a JVM trusts. The JVM's own trust store is the one thing
 * that all the clients heed: Hadoop's S3 client, for one, has no setting for another.
 */
public final class TrustedAuthorities {
    public static final String PROPERTY = "javax.net.ssl.trustStore";

    private TrustedAuthorities() {}

    /** To be called before this process makes its first TLS connection. */
    public static void install(Settings settings) {
        if (settings.find(Setting.TLS_CA_FILE).isPresent()) {
            Path store = writeStore(settings, Path.of(System.getProperty("java.io.tmpdir")));
            store.toFile().deleteOnExit();
            System.setProperty(PROPERTY, store.toString());
        }
    }

    /** Writes a trust store in the folder, with the setting's authorities and those that this JVM trusts. */
    public static Path writeStore(Settings settings, Path folder) {
        try {
            List<Certificate> trusted = new ArrayList<>(Pem.certificates(settings.fileText(Setting.TLS_CA_FILE)));
            TrustManagerFactory usual = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            usual.init((KeyStore) null);
            for (TrustManager manager : usual.getTrustManagers()) {
                if (manager instanceof X509TrustManager x509) {
                    trusted.addAll(List.of(x509.getAcceptedIssuers()));
                }
            }
            Path file = Files.createTempFile(folder, "twolane-trust-", ".jks");
            try (OutputStream bytes = Files.newOutputStream(file)) {
                Pem.storeOf(trusted).store(bytes, new char[0]);
            }
            return file;
        } catch (GeneralSecurityException | IOException e) {
            throw settings.error(Setting.TLS_CA_FILE, "cannot be used: " + e.getMessage());
        }
    }

    /** Says why a server's certificate was refused, if that is what the failure came from. */
    public static Optional<String> explain(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        if (root instanceof CertPathBuilderException) {
            return Optional.of("its certificate is not signed by a trusted authority; name yours in tls.ca_file");
        }
        boolean refused = root instanceof CertificateException
                || root instanceof CertPathValidatorException
                || root instanceof SSLPeerUnverifiedException;
        return refused ? Optional.of("its certificate was refused: " + root.getMessage()) : Optional.empty();
    }
}
