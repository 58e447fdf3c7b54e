package io.twolane.config.tls;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;

/** Reads certificates and keys from PEM text. */
public final class Pem {
    private static final Pattern PKCS8 = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END PRIVATE KEY-----");
    private static final Map<String, String> SIGNATURES =
            Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");
    private static final char[] NO_PASSWORD = {};

    private Pem() {}

    public static List<Certificate> certificates(String pem) throws CertificateException {
        if (!pem.contains("-----BEGIN CERTIFICATE-----")) {
            throw new CertificateException("it has no line BEGIN CERTIFICATE");
        }
        // A file may hold the key as well, which the JDK would take for a damaged certificate.
        byte[] withoutKey = PKCS8.matcher(pem).replaceAll("").strip().getBytes(StandardCharsets.UTF_8);
        return List.copyOf(
                CertificateFactory.getInstance("X.509").generateCertificates(new ByteArrayInputStream(withoutKey)));
    }

    /** Trusts these certificates and no others. */
    public static TrustManagerFactory trusting(String pem) throws GeneralSecurityException {
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(storeOf(certificates(pem)));
        return trust;
    }

    /** Presents the first certificate, with the rest as its chain. */
    public static KeyManagerFactory presenting(String certificatePem, String keyPem) throws GeneralSecurityException {
        List<Certificate> chain = certificates(certificatePem);
        KeyStore store = storeOf(List.of());
        store.setKeyEntry(
                "own", privateKey(keyPem, chain.get(0).getPublicKey()), NO_PASSWORD, chain.toArray(Certificate[]::new));
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(store, NO_PASSWORD);
        return keys;
    }

    /** In the JKS format, whose certificates can be read from a file with no password. */
    static KeyStore storeOf(List<Certificate> trusted) throws GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("JKS");
        try {
            store.load(null, null);
        } catch (IOException e) {
            throw new KeyStoreException(e);
        }
        for (Certificate certificate : trusted) {
            store.setCertificateEntry("trusted-" + store.size(), certificate);
        }
        return store;
    }

    private static PrivateKey privateKey(String pem, PublicKey certified) throws GeneralSecurityException {
        Matcher encoded = PKCS8.matcher(pem);
        if (!encoded.find()) {
            throw new KeyException("the key must hold BEGIN PRIVATE KEY; `openssl pkey` converts other forms to that");
        }
        PrivateKey key = KeyFactory.getInstance(certified.getAlgorithm())
                .generatePrivate(new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(encoded.group(1))));
        String algorithm = SIGNATURES.get(certified.getAlgorithm());
        // Otherwise the only sign of a wrong key would be that every handshake fails.
        if (algorithm != null && !isPair(Signature.getInstance(algorithm), key, certified)) {
            throw new KeyException("the key does not belong to the first certificate");
        }
        return key;
    }

    private static boolean isPair(Signature signature, PrivateKey key, PublicKey certified)
            throws GeneralSecurityException {
        signature.initSign(key);
        byte[] signed = signature.sign();
        signature.initVerify(certified);
        return signature.verify(signed);
    }
}
