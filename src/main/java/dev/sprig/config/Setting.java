package dev.sprig.config;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.host.template.TemplateValues;
import java.util.List;

/**
 * One effective entry: a value, a variable, or a whole job. It is what a later source replaces, what {@code sprig
 * config} shows and what the user approves.
 *
 * @param path the keys that lead to it; a job ends in its name
 * @param links once it is up for approval: the project's links on the way to what it names, each with its target
 */
public record Setting(
        List<String> path, JsonNode value, ConfigSource.Owner owner, TomlLocation place, List<String> links) {
    public Setting(List<String> path, JsonNode value, ConfigSource.Owner owner, TomlLocation place) {
        this(path, value, owner, place, List.of());
    }

    public Setting through(List<String> links) {
        return new Setting(path, value, owner, place, links);
    }

    public String key() {
        return String.join(".", path);
    }

    public String name() {
        return path.get(path.size() - 1);
    }

    public String text() {
        return value.asText();
    }

    /** "file:line", or "default". */
    public String origin() {
        return owner == ConfigSource.Owner.SPRIG ? "default" : place.file().locate(place.path());
    }

    /** Fills in the value's Mustache tags. */
    public String render(TemplateValues variables) {
        return variables.render(text(), place.file().name() + ", '" + key() + "'");
    }
}
