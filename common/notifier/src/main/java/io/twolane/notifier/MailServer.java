package io.twolane.notifier;

import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.config.tls.Pem;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** The SMTP server of the settings. A setting that is missing or wrong is an exception that names it. */
final class MailServer {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final String STARTTLS = "starttls";
    private static final String TLS = "tls";
    private static final String NONE = "none";

    private final Settings settings;
    private final Path home;

    MailServer(Settings settings, Path home) {
        this.settings = settings;
        this.home = home;
    }

    @Nullable
    String user() {
        return settings.find(Setting.SMTP_USER).orElse(null);
    }

    @Nullable
    String password() {
        return user() == null ? null : settings.get(Setting.SMTP_PASSWORD);
    }

    InternetAddress sender() {
        try {
            InternetAddress given = new InternetAddress(settings.get(Setting.SMTP_FROM), true);
            return new InternetAddress(given.getAddress(), given.getPersonal(), "UTF-8");
        } catch (AddressException | IOException e) {
            throw new IllegalArgumentException("smtp.from must be an address such as twolane@example.org", e);
        }
    }

    /** The properties of a Jakarta Mail session. */
    Properties properties() {
        Properties properties = new Properties();
        properties.setProperty("mail.smtp.host", settings.get(Setting.SMTP_HOST));
        String security = security();
        int usualPort = security.equals(TLS) ? 465 : security.equals(STARTTLS) ? 587 : 25;
        int port = settings.find(Setting.SMTP_PORT).isPresent() ? settings.number(Setting.SMTP_PORT) : usualPort;
        properties.setProperty("mail.smtp.port", String.valueOf(port));
        // Without these two, the library asks DNS for this machine's name.
        String sender = sender().getAddress();
        properties.setProperty("mail.from", sender);
        properties.setProperty("mail.smtp.localhost", sender.substring(sender.lastIndexOf('@') + 1));
        for (String limit : List.of("connectiontimeout", "timeout", "writetimeout")) {
            properties.setProperty("mail.smtp." + limit, String.valueOf(TIMEOUT.toMillis()));
        }
        properties.setProperty("mail.smtp.sendpartial", "true");
        properties.setProperty("mail.smtp.quitwait", "false");
        properties.setProperty("mail.smtp.ssl.enable", String.valueOf(security.equals(TLS)));
        properties.setProperty("mail.smtp.starttls.enable", String.valueOf(security.equals(STARTTLS)));
        properties.setProperty("mail.smtp.starttls.required", String.valueOf(security.equals(STARTTLS)));
        properties.setProperty("mail.smtp.ssl.checkserveridentity", "true");
        properties.setProperty("mail.smtp.socketFactory.fallback", "false");
        settings.find(Setting.SMTP_CA_FILE)
                .ifPresent(file -> properties.put("mail.smtp.ssl.socketFactory", trusting(home.resolve(file))));
        return properties;
    }

    private String security() {
        String security = settings.get(Setting.SMTP_SECURITY);
        if (!List.of(STARTTLS, TLS, NONE).contains(security)) {
            throw new IllegalArgumentException("smtp.security must be starttls, tls or none, not '" + security + "'");
        }
        if (security.equals(NONE) && user() != null) {
            throw new IllegalArgumentException(
                    "a password is only sent over TLS; set smtp.security to starttls or tls, or remove smtp.user");
        }
        return security;
    }

    private static SSLSocketFactory trusting(Path file) {
        try {
            TrustManagerFactory trust = Pem.trusting(Files.readString(file, StandardCharsets.ISO_8859_1));
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context.getSocketFactory();
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalArgumentException("smtp.ca_file must be a file of PEM certificates: " + e, e);
        }
    }
}
