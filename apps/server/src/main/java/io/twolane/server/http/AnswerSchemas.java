package io.twolane.server.http;

import com.fasterxml.classmate.ResolvedType;
import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import com.github.victools.jsonschema.generator.CustomDefinition;
import com.github.victools.jsonschema.generator.FieldScope;
import com.github.victools.jsonschema.generator.Option;
import com.github.victools.jsonschema.generator.OptionPreset;
import com.github.victools.jsonschema.generator.SchemaBuilder;
import com.github.victools.jsonschema.generator.SchemaGenerationContext;
import com.github.victools.jsonschema.generator.SchemaGenerator;
import com.github.victools.jsonschema.generator.SchemaGeneratorConfig;
import com.github.victools.jsonschema.generator.SchemaGeneratorConfigBuilder;
import com.github.victools.jsonschema.generator.SchemaVersion;
import com.github.victools.jsonschema.module.jackson.JacksonModule;
import io.twolane.database.Json;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The JSON Schemas of the types that routes answer. A field may be null only if it is {@code @Nullable}, and may be
 * left out only if {@code @JsonInclude} says so. A sealed interface is any of its records.
 */
final class AnswerSchemas {
    private final SchemaBuilder schemas = new SchemaGenerator(config()).buildMultipleSchemaDefinitions();

    /** The node is filled in by {@link #definitions}. */
    ObjectNode reference(Class<?> type, List<Type> arguments) {
        return schemas.createSchemaReference(type, arguments.toArray(Type[]::new));
    }

    ObjectNode definitions() {
        return schemas.collectDefinitions("components/schemas");
    }

    private static SchemaGeneratorConfig config() {
        SchemaGeneratorConfigBuilder config = new SchemaGeneratorConfigBuilder(
                        Json.MAPPER.copy(), SchemaVersion.DRAFT_2020_12, OptionPreset.PLAIN_JSON)
                .with(
                        Option.DEFINITIONS_FOR_ALL_OBJECTS,
                        Option.INLINE_NULLABLE_SCHEMAS,
                        Option.NULLABLE_ARRAY_ITEMS_ALLOWED,
                        Option.EXTRA_OPEN_API_FORMAT_VALUES)
                .with(new JacksonModule());
        config.forFields()
                .withIgnoreCheck(field -> field.isStatic() || field.getAnnotation(JsonAnyGetter.class) != null)
                .withPropertyNameOverrideResolver(AnswerSchemas::name)
                .withRequiredCheck(field -> !mayBeLeftOut(field))
                .withNullableCheck(field -> isNullable(typeOf(field)) && !mayBeLeftOut(field))
                .withAdditionalPropertiesResolver(AnswerSchemas::mapValues);
        config.forTypesInGeneral()
                .withDefinitionNamingStrategy((key, context) -> SchemaNames.of(key.getType()))
                .withCustomDefinitionProvider(AnswerSchemas::special)
                .withTypeAttributeOverride((schema, scope, context) -> {
                    if (Stream.of(scope.getType().getErasedType().getDeclaredFields())
                            .anyMatch(field -> field.isAnnotationPresent(JsonAnyGetter.class))) {
                        schema.put("additionalProperties", true);
                    }
                });
        return config.build();
    }

    private static String name(FieldScope field) {
        JsonProperty named = field.getAnnotation(JsonProperty.class);
        return named == null
                ? PropertyNamingStrategies.SnakeCaseStrategy.INSTANCE.translate(field.getDeclaredName())
                : named.value();
    }

    private static boolean mayBeLeftOut(FieldScope field) {
        JsonInclude own = field.getAnnotation(JsonInclude.class);
        boolean byType = field.getDeclaringType().getErasedType().isAnnotationPresent(JsonInclude.class);
        return !field.isFakeContainerItemScope() && (own != null || (byType && isNullable(typeOf(field))));
    }

    private static @Nullable JsonNode mapValues(FieldScope field, SchemaGenerationContext context) {
        if (!field.getType().isInstanceOf(Map.class)) {
            return null;
        }
        ResolvedType value = field.getTypeParameterFor(Map.class, 1);
        if (value.getErasedType() == Object.class || value.getErasedType() == JsonNode.class) {
            return Json.MAPPER.createObjectNode();
        }
        ObjectNode schema = context.createDefinitionReference(value);
        return isNullable(argument(typeOf(field), 1)) ? context.makeNullable(schema) : schema;
    }

    /** The types that are not written field by field. */
    private static @Nullable CustomDefinition special(ResolvedType type, SchemaGenerationContext context) {
        Class<?> raw = type.getErasedType();
        ObjectNode schema = Json.MAPPER.createObjectNode();
        WrittenAs writtenAs = raw.getAnnotation(WrittenAs.class);
        if (writtenAs != null) {
            schema = context.createDefinition(context.getTypeContext().resolve(writtenAs.value()));
        } else if (raw.isEnum()) {
            schema.put("type", "string").set("enum", Json.MAPPER.valueToTree(raw.getEnumConstants()));
        } else if (raw.isSealed() && raw.isInterface()) {
            ArrayNode choices = schema.putArray("anyOf");
            for (Class<?> choice : raw.getPermittedSubclasses()) {
                choices.add(context.createDefinitionReference(
                        context.getTypeContext().resolve(choice)));
            }
            return new CustomDefinition(schema);
        } else if (raw == ObjectNode.class || type.isInstanceOf(Map.class)) {
            schema.put("type", "object");
        } else if (raw == Iterable.class) {
            schema.put("type", "array")
                    .set(
                            "items",
                            context.createDefinitionReference(
                                    type.getTypeParameters().get(0)));
        } else if (raw == ArrayNode.class) {
            schema.put("type", "array").putObject("items");
        } else if (raw != JsonNode.class && raw != RawValue.class) {
            return null;
        }
        return new CustomDefinition(schema, true);
    }

    /** The library asks about a list's items as if they were the field. */
    private static AnnotatedType typeOf(FieldScope field) {
        AnnotatedType declared = field.getRawMember().getAnnotatedType();
        return field.isFakeContainerItemScope() ? argument(declared, 0) : declared;
    }

    private static AnnotatedType argument(AnnotatedType type, int index) {
        return type instanceof AnnotatedParameterizedType generic
                ? generic.getAnnotatedActualTypeArguments()[index]
                : type;
    }

    private static boolean isNullable(AnnotatedType type) {
        return type.isAnnotationPresent(Nullable.class);
    }
}
