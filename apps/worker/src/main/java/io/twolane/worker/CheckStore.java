package io.twolane.worker;

import io.twolane.config.ConfigException;
import io.twolane.config.Home;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.config.tls.TrustedAuthorities;
import io.twolane.lake.store.Buckets;
import io.twolane.lake.store.StoreException;
import io.twolane.lake.store.StoreProperties;
import java.net.URI;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;

/** Tries the S3 server of the home that its one argument names. It prints the fault, if any, and then exits with 1. */
public final class CheckStore {
    private CheckStore() {}

    public static void main(String[] arguments) {
        try {
            Settings settings = Settings.load(new Home(Path.of(arguments[0])), System.getenv());
            TrustedAuthorities.install(settings);
            Configuration hadoop = new Configuration();
            StoreProperties.hadoop(settings).forEach(hadoop::set);
            Buckets buckets = new Buckets(hadoop);
            settings.find(Setting.LAKE_ROOT)
                    .ifPresentOrElse(root -> buckets.ensure(URI.create(root)), buckets::checkCredentials);
            System.exit(0);
        } catch (ConfigException | StoreException e) {
            System.out.println(e.getMessage());
            System.exit(1);
        }
    }
}
