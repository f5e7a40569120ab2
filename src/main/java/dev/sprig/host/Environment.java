package dev.sprig.host;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Environment variables, as an immutable value. */
public final class Environment {
    /** Git exports these to hooks. A child that inherits them works on the hook's repository wherever it stands. */
    private static final List<String> GIT_LOCATION = List.of(
            "GIT_DIR",
            "GIT_WORK_TREE",
            "GIT_INDEX_FILE",
            "GIT_COMMON_DIR",
            "GIT_PREFIX",
            "GIT_OBJECT_DIRECTORY",
            "GIT_ALTERNATE_OBJECT_DIRECTORIES",
            "GIT_IMPLICIT_WORK_TREE");

    private final Map<String, String> variables;

    public Environment(Map<String, String> variables) {
        this.variables = Collections.unmodifiableMap(new HashMap<>(variables));
    }

    /** The value, or null when the variable is unset or empty. */
    public @Nullable String get(String name) {
        String value = variables.get(name);
        return value == null || value.isEmpty() ? null : value;
    }

    public Map<String, String> variables() {
        return variables;
    }

    public Environment with(String name, String value) {
        return with(Map.of(name, value));
    }

    public Environment with(Map<String, String> additions) {
        Map<String, String> merged = new HashMap<>(variables);
        merged.putAll(additions);
        return new Environment(merged);
    }

    public Environment without(Collection<String> names) {
        Map<String, String> rest = new HashMap<>(variables);
        rest.keySet().removeAll(names);
        return new Environment(rest);
    }

    /** The variables that tie git to one repository and index. */
    public Map<String, String> gitLocation() {
        Map<String, String> location = new HashMap<>(variables);
        location.keySet().retainAll(GIT_LOCATION);
        return location;
    }

    public Environment withoutGitLocation() {
        return without(GIT_LOCATION);
    }

    /** {@code $HOME} comes first because the JVM's {@code user.home} ignores it. */
    public Path home() {
        return Path.of(requireNonNullElse(get("HOME"), System.getProperty("user.home")));
    }

    public Path configDir() {
        return xdg("XDG_CONFIG_HOME", ".config");
    }

    public Path stateDir() {
        return xdg("XDG_STATE_HOME", ".local/state");
    }

    public Path dataDir() {
        return xdg("XDG_DATA_HOME", ".local/share");
    }

    public Path cacheDir() {
        return xdg("XDG_CACHE_HOME", ".cache");
    }

    public Path tempDir() {
        String value = get("TMPDIR");
        return Path.of(value != null && value.startsWith("/") && Files.isDirectory(Path.of(value)) ? value : "/tmp");
    }

    private Path xdg(String variable, String fallback) {
        String value = get(variable);
        return (value != null && value.startsWith("/") ? Path.of(value) : home().resolve(fallback)).resolve("sprig");
    }

    /** Resolves a path as users write it: absolute, under {@code ~/}, or relative to {@code dir}. */
    public Path resolve(Path dir, String written) {
        Path path = written.equals("~") || written.startsWith("~/")
                ? home().resolve("." + written.substring(1))
                : dir.resolve(written);
        return path.normalize();
    }

    /** Finds a program as a shell in {@code dir} would, by this PATH and not the JVM's own. */
    public Optional<Path> which(String program, Path dir) {
        if (program.contains("/")) {
            return Optional.of(resolve(dir, program)).filter(Environment::isProgram);
        }
        for (String entry : requireNonNullElse(get("PATH"), "/usr/bin:/bin").split(":")) {
            Path candidate = dir.resolve(entry).resolve(program);
            if (!entry.isEmpty() && isProgram(candidate)) {
                return Optional.of(candidate);
            }
        }
        return Optional.empty();
    }

    private static boolean isProgram(Path path) {
        return path.toFile().isFile() && Files.isExecutable(path);
    }
}
