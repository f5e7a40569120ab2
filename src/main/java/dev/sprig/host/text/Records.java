package dev.sprig.host.text;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.jr.ob.JSON;
import com.fasterxml.jackson.jr.ob.JacksonJrExtension;
import com.fasterxml.jackson.jr.ob.api.ExtensionContext;
import com.fasterxml.jackson.jr.ob.api.ReaderWriterModifier;
import com.fasterxml.jackson.jr.ob.api.ValueReader;
import com.fasterxml.jackson.jr.ob.api.ValueWriter;
import com.fasterxml.jackson.jr.ob.impl.BeanConstructors;
import com.fasterxml.jackson.jr.ob.impl.BeanPropertyReader;
import com.fasterxml.jackson.jr.ob.impl.BeanReader;
import com.fasterxml.jackson.jr.ob.impl.JSONReader;
import com.fasterxml.jackson.jr.ob.impl.JSONWriter;
import com.fasterxml.jackson.jr.ob.impl.POJODefinition;
import com.fasterxml.jackson.jr.ob.impl.RecordsHelpers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Maps Java records to and from stored JSON, with jackson-jr, which starts much faster than databind. A record may
 * cover only some fields of an object. A field that is missing or of the wrong kind reads as empty: "", 0, false, an
 * empty list or map, {@code NONE}, and null for a record or a {@code Long}.
 */
public final class Records {
    private static final JSON MAPPER = JSON.builder()
            .enable(JSON.Feature.WRITE_NULL_PROPERTIES)
            .disable(JSON.Feature.USE_DEFERRED_MAPS)
            .register(new JacksonJrExtension() {
                @Override
                protected void register(ExtensionContext context) {
                    context.insertModifier(new Rules());
                }
            })
            .build();

    private Records() {}

    public static <T extends Record> T read(JsonNode object, Class<T> type) {
        try (JsonParser tokens = (object.isObject() ? object : Json.object()).traverse()) {
            return MAPPER.beanFrom(type, tokens);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sets the fields of these records, and leaves the object's others as they are. */
    public static ObjectNode write(ObjectNode object, Record... parts) {
        try {
            for (Record part : parts) {
                object.setAll((ObjectNode) Json.parse(MAPPER.asString(part)));
            }
            return object;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** For a component in which null stands for no text. */
    public static @Nullable String orNull(@Nullable String text) {
        return text == null || text.isEmpty() ? null : text;
    }

    private static @Nullable Object empty(Class<?> type) {
        return type.isEnum() ? named(type, "") : EMPTY.get(type);
    }

    private static final Map<Class<?>, Object> EMPTY = Map.of(
            String.class,
            "",
            boolean.class,
            false,
            int.class,
            0,
            Integer.class,
            0,
            long.class,
            0L,
            double.class,
            0.0,
            List.class,
            List.of(),
            Map.class,
            Map.of());

    private static @Nullable Object named(Class<?> type, String word) {
        for (Object constant : type.getEnumConstants()) {
            if (word.equals(constant instanceof Worded worded ? worded.key() : constant.toString())) {
                return constant;
            }
        }
        return word.isEmpty() ? null : named(type, "");
    }

    private static final class Rules extends ReaderWriterModifier implements ValueWriter {
        /** Only components count, and no method that looks like a getter. */
        private static POJODefinition components(Class<?> type) {
            List<POJODefinition.Prop> fields = new ArrayList<>();
            for (RecordComponent part : type.getRecordComponents()) {
                fields.add(new POJODefinition.Prop(
                        part.getName(), part.getName(), null, null, part.getAccessor(), null, null));
            }
            return new POJODefinition(type, fields.toArray(new POJODefinition.Prop[0]), constructor(type));
        }

        private static BeanConstructors constructor(Class<?> type) {
            BeanConstructors canonical =
                    new BeanConstructors(type).addRecordConstructor(RecordsHelpers.findCanonicalConstructor(type));
            canonical.forceAccess();
            return canonical;
        }

        @Override
        public POJODefinition pojoDefinitionForDeserialization(JSONReader context, Class<?> type) {
            return type.isRecord() ? components(type) : super.pojoDefinitionForDeserialization(context, type);
        }

        @Override
        public POJODefinition pojoDefinitionForSerialization(JSONWriter context, Class<?> type) {
            return components(type);
        }

        @Override
        public ValueReader modifyValueReader(JSONReader context, Class<?> type, ValueReader strict) {
            return new Tolerant(type, strict instanceof BeanReader record ? new Defaulting(record) : strict);
        }

        @Override
        public @Nullable ValueWriter overrideStandardValueWriter(JSONWriter context, Class<?> type, int standard) {
            return Worded.class.isAssignableFrom(type) ? this : null;
        }

        @Override
        public void writeValue(JSONWriter context, JsonGenerator out, Object value) throws IOException {
            out.writeString(((Worded) value).key());
        }

        @Override
        public Class<?> valueType() {
            return Worded.class;
        }
    }

    private static final class Defaulting extends BeanReader {
        Defaulting(BeanReader record) {
            super(record.valueType(), record.propertiesByName(), Rules.constructor(record.valueType()), null, null);
            for (BeanPropertyReader field : propertiesByName().values()) {
                _recordNullValues[field.getIndex()] = empty(field.rawSetterType());
            }
        }
    }

    private static final class Tolerant extends ValueReader {
        private final ValueReader strict;

        Tolerant(Class<?> type, ValueReader strict) {
            super(type);
            this.strict = strict;
        }

        private static boolean isInRange(double number, Class<?> type) {
            return type == double.class
                    || ((type == long.class || type == Long.class) && Math.abs(number) < 0x1p63)
                    || ((type == int.class || type == Integer.class) && Math.abs(number) <= Integer.MAX_VALUE);
        }

        @Override
        public @Nullable Object read(JSONReader context, JsonParser in) throws IOException {
            Class<?> type = valueType();
            boolean fits = switch (in.currentToken()) {
                case START_OBJECT -> type.isRecord() || type == Map.class;
                case START_ARRAY -> type == List.class;
                case VALUE_STRING -> type == String.class || type.isEnum();
                case VALUE_TRUE, VALUE_FALSE -> type == boolean.class;
                case VALUE_NULL -> false;
                default -> isInRange(in.getDoubleValue(), type);
            };
            if (!fits) {
                in.skipChildren();
                return empty(type);
            }
            Object value = type.isEnum() ? named(type, in.getText()) : strict.read(context, in);
            // A damaged record in a list is left out.
            return value instanceof List<?> list && list.contains(null)
                    ? list.stream().filter(Objects::nonNull).toList()
                    : value;
        }
    }
}
