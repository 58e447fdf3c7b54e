package io.twolane.ingestion.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.twolane.config.ConfigException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeoJsonReaderTest {
    private static final String ROAD = "{'type':'Feature','geometry':{'type':'LineString','coordinates':[[2.1,48,7]]}}";

    @Test
    void aSingleFeatureAfterAByteOrderMarkBecomesACollection() {
        assertThat(read("\uFEFF" + ROAD).replace('"', '\''))
                .isEqualTo("{'type':'FeatureCollection','features':[" + ROAD + "]}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'type':'Point','coordinates':[652000,6862000]}            | feature 3: [652000,6862000] is no longitude and latitude
            {'type':'Polygon','coordinates':[[2,48],[3,49]]}           | feature 3: its coordinates are not those of a Polygon
            {'type':'Point','coordinates':['2','48']}                  | feature 3: its coordinates are not those of a Point
            {'type':'GeometryCollection','geometries':[{'type':'Arc'}]} | feature 3: its geometry is of no type
            """)
    void aFaultyGeometryNamesItsFeature(String geometry, String reason) {
        String features = ROAD + ",{'type':'Feature','geometry':null},{'type':'Feature','geometry':" + geometry + "}";

        assertThatThrownBy(() -> read("{'type':'FeatureCollection','features':[" + features + "]}"))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void anotherKindOfFileIsRefusedWithoutBeingQuoted() {
        assertThatThrownBy(() -> read("\npassword: hunter2")).hasMessage("town.geojson:2: this is not valid JSON");
        assertThatThrownBy(() -> read("{'type':'Topology'}")).hasMessageContaining("FeatureCollection");
        assertThatThrownBy(() -> read("")).hasMessageContaining("FeatureCollection");
    }

    private static String read(String text) {
        return GeoJsonReader.read("town.geojson", text.replace('\'', '"').getBytes(UTF_8));
    }
}
