package dev.sprig.host.template;

import com.samskivert.mustache.BasicCollector;
import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.MustacheException;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The values that fill a Mustache template. Nothing is escaped, except between {@code {{#json}}} and
 * {@code {{/json}}}, which makes a quoted JSON or TOML string. An empty value counts as false in a section.
 */
public final class TemplateValues {
    private final Map<String, Object> values;

    public TemplateValues() {
        this(Map.of());
    }

    private TemplateValues(Map<String, Object> values) {
        this.values = values;
    }

    public TemplateValues with(String name, @Nullable String value) {
        return put(name, value == null ? "" : value);
    }

    public TemplateValues with(String name, boolean value) {
        return put(name, value);
    }

    /** Values that a template reaches as {@code {{name.key}}}. */
    public TemplateValues with(String name, Map<String, String> table) {
        return put(name, table);
    }

    /** Rows for a repeated section, and {@code has_NAME} for the text around it. */
    public TemplateValues with(String name, List<TemplateValues> rows) {
        List<Map<String, Object>> maps = new ArrayList<>();
        rows.forEach(row -> maps.add(row.values));
        return put(name, maps).with("has_" + name, !rows.isEmpty());
    }

    private TemplateValues put(String name, Object value) {
        Map<String, Object> more = new LinkedHashMap<>(values);
        more.put(name, value);
        return new TemplateValues(more);
    }

    /** Fills in a template; {@code origin} names it in an error. */
    public String render(String template, String origin) {
        if (!template.contains("{{")) {
            return template;
        }
        Mustache.Lambda json = (fragment, out) -> out.write(Json.quote(fragment.execute()));
        try {
            return Mustache.compiler()
                    .escapeHTML(false)
                    .emptyStringIsFalse(true)
                    .withCollector(new NoReflection())
                    .compile(template)
                    .execute(put("json", json).values);
        } catch (MustacheException | UnsupportedOperationException e) {
            String problem = e instanceof MustacheException.Context missing
                    ? "there is no value {{" + missing.key + "}}"
                    : String.valueOf(e.getMessage());
            throw SprigException.usage(
                    "bad-template", origin + ": " + problem, "The values here are " + String.join(", ", names()) + ".");
        }
    }

    /** Fills in each value of a table. */
    public Map<String, String> render(Map<String, String> templates, String origin) {
        Map<String, String> filled = new LinkedHashMap<>();
        templates.forEach((name, template) -> filled.put(name, render(template, origin)));
        return filled;
    }

    /** The values that a template's tags name. Text outside tags names none, nor does a comment. */
    public static List<String> namedIn(String template) {
        return Pattern.compile("\\{\\{[{&#^]?\\s*([^\\s{}]+)\\s*}}")
                .matcher(template)
                .results()
                .map(tag -> tag.group(1))
                .toList();
    }

    private List<String> names() {
        List<String> names = new ArrayList<>();
        values.forEach((name, value) -> {
            if (value instanceof Map<?, ?> table) {
                table.keySet().forEach(key -> names.add(name + "." + key));
            } else if (!name.startsWith("has_")) {
                names.add(name);
            }
        });
        return names;
    }

    /** A repository's templates need no approval, so they must not be able to call Java methods. */
    private static final class NoReflection extends BasicCollector {
        @Override
        public <K, V> Map<K, V> createFetcherCache() {
            return new HashMap<>();
        }
    }
}
