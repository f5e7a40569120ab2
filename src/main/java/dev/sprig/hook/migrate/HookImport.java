package dev.sprig.hook.migrate;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.config.Config;
import dev.sprig.config.Event;
import dev.sprig.config.TomlFile;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.Json;
import dev.sprig.host.text.Worded;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Jobs made from another hook manager's settings, and a list of what could not be carried over. */
public final class HookImport {
    /** A job with the keys that it will have in sprig.toml. */
    public record Imported(Event event, ObjectNode keys) {
        public String name() {
            return keys.path("name").asText();
        }
    }

    private final List<Imported> jobs = new ArrayList<>();
    private final List<String> leftOut = new ArrayList<>();
    private final List<String> farewells = new ArrayList<>();

    /** Leaves out the jobs that {@code config} has already, so that importing twice adds nothing. */
    public HookImport(Path checkout, Config config) {
        new LefthookImport(this, checkout).read();
        new HuskyImport(this, checkout).read();
        if (farewells.isEmpty()) {
            throw SprigException.failed(
                    "nothing-to-import",
                    "found neither lefthook.yml nor .husky/ in " + checkout,
                    "Write jobs in sprig.toml; see docs/hooks.md.");
        }
        jobs.removeIf(job -> config.find("hooks", job.event().key(), job.name()).isPresent());
    }

    public List<Imported> jobs() {
        return List.copyOf(jobs);
    }

    public List<String> leftOut() {
        return List.copyOf(leftOut);
    }

    /** How to turn the other tools off, so that their jobs do not run twice. */
    public List<String> farewells() {
        return List.copyOf(farewells);
    }

    public String toml() {
        StringBuilder toml = new StringBuilder();
        for (Imported job : jobs) {
            toml.append("\n[[hooks." + job.event().key() + "]]\n");
            job.keys()
                    .properties()
                    .forEach(key -> toml.append(key.getKey() + " = " + TomlFile.spell(key.getValue()) + "\n"));
        }
        return toml.toString();
    }

    ObjectNode add(Event event, String name) {
        String free = name;
        for (int copy = 2; has(event, free); copy++) {
            free = name + " " + copy;
        }
        jobs.add(new Imported(event, Json.object().put("name", free)));
        return jobs.get(jobs.size() - 1).keys();
    }

    private boolean has(Event event, String name) {
        return jobs.stream().anyMatch(job -> job.event() == event && job.name().equals(name));
    }

    void leaveOut(String what) {
        leftOut.add(what);
    }

    void found(String farewell) {
        farewells.add(farewell);
    }

    static Optional<Event> event(String key) {
        return Optional.ofNullable(Worded.named(Event.values(), key)).filter(Event::isGitHook);
    }

    /** Spells out {@code *.{js,ts}}, which gitignore patterns lack. */
    static List<String> expand(String glob) {
        Matcher choice = Pattern.compile("\\{([^{}]*)}|[@+]\\(([^()]*)\\)").matcher(glob);
        if (!choice.find()) {
            return List.of(glob);
        }
        return Arrays.stream(
                        choice.group(1) != null
                                ? choice.group(1).split(",", -1)
                                : choice.group(2).split("\\|", -1))
                .flatMap(word ->
                        expand(glob.substring(0, choice.start()) + word + glob.substring(choice.end())).stream())
                .distinct()
                .toList();
    }
}
