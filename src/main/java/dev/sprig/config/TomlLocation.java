package dev.sprig.config;

import dev.sprig.host.error.SprigException;
import java.util.ArrayList;
import java.util.List;

/** A spot in a TOML file: the keys and list positions that lead to it. */
public record TomlLocation(TomlFile file, List<String> path) {
    public TomlLocation(TomlFile file) {
        this(file, List.of());
    }

    public TomlLocation at(String step) {
        List<String> longer = new ArrayList<>(path);
        longer.add(step);
        return new TomlLocation(file, longer);
    }

    /** The dotted key, without list positions. */
    public String key() {
        return String.join(
                ".", path.stream().filter(step -> !step.matches("\\d+")).toList());
    }

    public SprigException error(String problem, String hint) {
        return SprigException.usage("bad-config", file.locate(path) + ": " + problem, hint);
    }
}
