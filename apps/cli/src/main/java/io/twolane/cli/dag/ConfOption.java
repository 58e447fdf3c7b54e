package io.twolane.cli.dag;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The {@code --conf} mixin. */
final class ConfOption {
    @Option(
            names = "--conf",
            paramLabel = "JSON",
            converter = Converter.class,
            description = "A JSON object that overrides the DAG's params.")
    private Conf conf = new Conf(Json.MAPPER.createObjectNode());

    ObjectNode value() {
        return conf.value();
    }

    private record Conf(ObjectNode value) {}

    private static final class Converter implements ITypeConverter<Conf> {
        private static final String EXPECTED = "expected a JSON object, such as '{\"full\": true}'";

        @Override
        public Conf convert(String text) {
            try {
                if (Json.MAPPER
                                .reader()
                                .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                                .readTree(text)
                        instanceof ObjectNode object) {
                    return new Conf(object);
                }
            } catch (JsonProcessingException e) {
                throw new TypeConversionException(EXPECTED);
            }
            throw new TypeConversionException(EXPECTED);
        }
    }
}
