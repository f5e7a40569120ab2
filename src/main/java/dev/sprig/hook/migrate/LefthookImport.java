package dev.sprig.hook.migrate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.config.Event;
import dev.sprig.config.Quantity;
import dev.sprig.host.file.TextFile;
import dev.sprig.host.text.Json;
import dev.sprig.host.text.ShellWords;
import dev.sprig.host.text.Yaml;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a lefthook.yml. */
record LefthookImport(HookImport result, Path checkout) {
    private static final List<String> FILES =
            List.of("lefthook.yml", "lefthook.yaml", ".lefthook.yml", ".lefthook.yaml", ".config/lefthook.yml");
    private static final Set<String> UNDERSTOOD = Set.of(
            "name",
            "run",
            "script",
            "runner",
            "glob",
            "exclude",
            "root",
            "stage_fixed",
            "skip",
            "env",
            "fail_text",
            "priority",
            "timeout",
            "use_stdin",
            "commands",
            "scripts",
            "jobs",
            "group",
            "parallel");
    private static final String FILE_LIST = "[\"']?\\{(staged_files|push_files)}[\"']?";

    void read() {
        for (String name : FILES) {
            if (Files.isRegularFile(checkout.resolve(name))) {
                result.found("run `lefthook uninstall`, delete " + name + ", and run `sprig hooks install`");
                JsonNode settings = Yaml.read(name, TextFile.read(checkout.resolve(name)));
                for (Map.Entry<String, JsonNode> top : settings.properties()) {
                    Optional<Event> event = HookImport.event(top.getKey());
                    if (event.isPresent()) {
                        readHook(
                                event.get(),
                                top.getValue(),
                                settings.path("source_dir").asText(".lefthook"));
                    } else if (!top.getKey().equals("source_dir")) {
                        result.leaveOut(top.getKey() + ": sprig has no such event or setting");
                    }
                }
                return;
            }
        }
    }

    private void readHook(Event event, JsonNode hook, String scripts) {
        noteUnknown(event.key(), hook);
        ObjectNode shared = inherited(Json.object(), hook).put("folder", scripts + "/" + event.key());
        hook.path("jobs").forEach(job -> readJob(event, shared, job));
        for (String kind : List.of("scripts", "commands")) {
            // Lefthook runs these by priority, then by name.
            List<Map.Entry<String, JsonNode>> named =
                    new ArrayList<>(hook.path(kind).properties());
            named.sort(Comparator.<Map.Entry<String, JsonNode>>comparingInt(
                            entry -> entry.getValue().path("priority").asInt(0) == 0
                                    ? Integer.MAX_VALUE
                                    : entry.getValue().path("priority").asInt())
                    .thenComparing(Map.Entry::getKey));
            for (Map.Entry<String, JsonNode> entry : named) {
                ObjectNode job = entry.getValue() instanceof ObjectNode keys ? keys.deepCopy() : Json.object();
                readJob(event, shared, job.put(kind.equals("scripts") ? "script" : "name", entry.getKey()));
            }
        }
    }

    private static ObjectNode inherited(ObjectNode outer, JsonNode inner) {
        ObjectNode merged = outer.deepCopy();
        for (String key : List.of("glob", "exclude", "root", "skip", "env", "parallel")) {
            if (inner.has(key)) {
                merged.set(key, inner.path(key));
            }
        }
        return merged;
    }

    private void readJob(Event event, ObjectNode outer, JsonNode job) {
        ObjectNode shared = inherited(outer, job);
        String run = job.has("script")
                ? (job.path("runner").asText() + " "
                                + ShellWords.quote(shared.path("folder").asText() + "/"
                                        + job.path("script").asText()) + " {0}")
                        .strip()
                : job.path("run").asText();
        String name = job.path("name").asText(job.path("script").asText(run.split("\\s")[0]));
        String where = event.key() + "." + name;
        if (job.has("group")) {
            noteUnknown(where, job);
            noteUnknown(where, job.path("group"));
            job.path("group")
                    .path("jobs")
                    .forEach(inner ->
                            readJob(event, inherited(shared.put("parallel", false), job.path("group")), inner));
            return;
        }
        boolean takesFiles = Pattern.compile(FILE_LIST).matcher(run).find();
        String script = run.replaceAll(FILE_LIST + "|\"?\\{0}\"?", "\"\\$@\"")
                .replaceAll("[\"']?\\{([1-9])}[\"']?", "\"\\$$1\"");
        Matcher unknown = Pattern.compile("(?<!\\$)\\{[a-z_]+}").matcher(script);
        if (run.isEmpty() || unknown.find() || (!takesFiles && shared.has("glob") && !script.equals(run))) {
            result.leaveOut(where + ": the whole job, since sprig has nothing for "
                    + (run.isEmpty() ? "a job without a command" : run));
            return;
        }
        noteUnknown(where, job);
        ObjectNode keys = result.add(event, name).put("run", script);
        addFiles(where, keys, shared, takesFiles);
        Map.of("stage_fixed", "fix", "fail_text", "hint").entrySet().stream()
                .filter(key -> job.has(key.getKey()))
                .sorted(Map.Entry.comparingByValue())
                .forEach(key -> keys.set(key.getValue(), job.path(key.getKey())));
        if (shared.path("parallel").asBoolean()) {
            keys.put("parallel", true);
        }
        if (shared.has("env")) {
            keys.set("env", shared.path("env"));
        }
        if (Quantity.duration(job.path("timeout").asText()).isPresent()) {
            keys.set("timeout", job.path("timeout"));
        } else if (job.has("timeout")) {
            result.leaveOut(where + ": timeout");
        }
        addSkip(where, keys, shared.path("skip"));
    }

    /** Lefthook's patterns start at the top even with a root, and its star also matches slashes. */
    private void addFiles(String where, ObjectNode keys, JsonNode job, boolean takesFiles) {
        String root = job.path("root").asText().replaceAll("^\\./|/$", "");
        List<String> patterns = new ArrayList<>();
        Json.stringOrStrings(job.path("glob")).forEach(glob -> patterns.addAll(patterns(glob, root)));
        if (job.path("exclude").isTextual()) {
            result.leaveOut(where + ": exclude as a regular expression; add ! patterns to its files");
        }
        if (patterns.isEmpty() && (takesFiles || job.path("exclude").isArray())) {
            patterns.add("*");
        }
        Json.strings(job.path("exclude"))
                .forEach(glob -> patterns(glob, root).forEach(pattern -> patterns.add("!" + pattern)));
        if (!root.isEmpty()) {
            keys.put("dir", root);
        }
        if (!patterns.isEmpty()) {
            keys.set("files", Json.array(patterns));
        }
    }

    private static List<String> patterns(String glob, String root) {
        return HookImport.expand(glob).stream()
                .map(pattern -> pattern.replaceFirst("(?<!\\*)/\\*(?=[^*/][^/]*$)", "/**/*"))
                .map(pattern ->
                        !root.isEmpty() && pattern.startsWith(root + "/") ? pattern.substring(root.length()) : pattern)
                .toList();
    }

    private void addSkip(String where, ObjectNode keys, JsonNode skip) {
        List<String> conditions = new ArrayList<>();
        for (JsonNode condition : skip.isTextual() ? List.of(skip) : skip) {
            if (condition.has("ref") || condition.asText().matches("merge|rebase")) {
                conditions.add(condition.path("ref").asText(condition.asText()));
            } else {
                result.leaveOut(where + ": skip " + Json.compact(condition));
            }
        }
        if (skip.asBoolean() || !conditions.isEmpty()) {
            keys.set("skip", skip.isBoolean() ? skip : Json.array(conditions));
        }
    }

    private void noteUnknown(String where, JsonNode keys) {
        keys.properties().stream()
                .map(Map.Entry::getKey)
                .filter(key -> !UNDERSTOOD.contains(key))
                .forEach(key -> result.leaveOut(where + ": " + key));
    }
}
