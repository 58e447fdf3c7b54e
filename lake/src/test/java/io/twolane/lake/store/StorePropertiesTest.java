package io.twolane.lake.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.twolane.config.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StorePropertiesTest {
    @ParameterizedTest
    @CsvSource({
        "TWOLANE_S3_REGION, eu-west-1, .SimpleAWSCredentialsProvider",
        "TWOLANE_S3_SESSION_TOKEN, abc, .TemporaryAWSCredentialsProvider",
        "TWOLANE_S3_USE_ROLE, true, .DefaultCredentialsProvider",
        "TWOLANE_S3_PROPERTIES, fs.s3a.aws.credentials.provider=org.example.Own, .Own"
    })
    void onlyARoleThatIsAskedForLooksForCredentialsElsewhere(String variable, String value, String provider) {
        Map<String, String> hadoop = StoreProperties.hadoop(Settings.of(Map.of(variable, value)));

        assertThat(hadoop.get("fs.s3a.aws.credentials.provider")).endsWith(provider);
    }

    @Test
    void aRoleAndKeysTogetherAreRefused() {
        Settings both = Settings.of(Map.of("TWOLANE_S3_USE_ROLE", "true", "TWOLANE_S3_ACCESS_KEY", "key"));

        assertThatThrownBy(() -> StoreProperties.hadoop(both)).hasMessageContaining("takes the place of s3.access_key");
    }
}
