package io.twolane.worker.source;

import io.twolane.config.tls.Pem;
import io.twolane.feeddags.source.SourceException;
import java.security.GeneralSecurityException;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;

/** Reads a source's certificates and key, and names the feed's key that is at fault. */
final class PemKeys {
    private PemKeys() {}

    static TrustManagerFactory trusting(String pem) throws SourceException {
        try {
            return Pem.trusting(checked("ca", pem));
        } catch (GeneralSecurityException e) {
            throw new SourceException("'ca' cannot be read: " + SourceException.reason(e));
        }
    }

    static KeyManagerFactory presenting(String certificatePem, String keyPem) throws SourceException {
        try {
            return Pem.presenting(checked("certificate", certificatePem), keyPem);
        } catch (GeneralSecurityException e) {
            throw new SourceException("'certificate' and 'key' cannot be read: " + SourceException.reason(e));
        }
    }

    private static String checked(String key, String pem) throws SourceException {
        if (!pem.contains("-----BEGIN CERTIFICATE-----")) {
            throw new SourceException("'" + key + "' must hold the text of a PEM file, as {secret: NAME} gives it");
        }
        return pem;
    }
}
