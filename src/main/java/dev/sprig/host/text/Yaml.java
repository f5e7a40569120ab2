package dev.sprig.host.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.host.error.SprigException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** YAML, for the syntax check and for reading other tools' settings. */
public final class Yaml {
    private static final LoadSettings SETTINGS = LoadSettings.builder()
            .setSchema(new CoreSchema())
            .setCodePointLimit(Integer.MAX_VALUE)
            .build();

    private Yaml() {}

    /** Only parses, so that tags of any tool and several documents pass. */
    public static void check(String name, String text) {
        try {
            new Parse(SETTINGS).parseString(text).forEach(event -> {});
        } catch (YamlEngineException e) {
            throw invalid(name, e);
        }
    }

    public static JsonNode read(String name, String text) {
        try {
            return tree(new Load(SETTINGS).loadFromString(text), 0);
        } catch (YamlEngineException e) {
            throw invalid(name, e);
        }
    }

    private static JsonNode tree(@Nullable Object value, int depth) {
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        if (depth > 50) {
            throw new YamlEngineException("it contains itself");
        } else if (value instanceof Map<?, ?> map) {
            ObjectNode object = nodes.objectNode();
            map.forEach((key, inner) -> object.set(String.valueOf(key), tree(inner, depth + 1)));
            return object;
        } else if (value instanceof List<?> list) {
            ArrayNode array = nodes.arrayNode();
            list.forEach(inner -> array.add(tree(inner, depth + 1)));
            return array;
        }
        return value == null
                ? nodes.missingNode()
                : value instanceof Boolean flag ? nodes.booleanNode(flag) : nodes.textNode(value.toString());
    }

    private static SprigException invalid(String name, YamlEngineException failure) {
        String where = failure instanceof MarkedYamlEngineException marked
                ? marked.getProblemMark()
                                .map(mark -> ":" + (mark.getLine() + 1))
                                .orElse("") + ": not valid YAML: " + marked.getProblem()
                : ": not valid YAML: " + failure.getMessage();
        return SprigException.usage("bad-config", name + where, "Fix that line.");
    }
}
