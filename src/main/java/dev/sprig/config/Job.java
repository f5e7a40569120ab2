package dev.sprig.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.host.Assets;
import dev.sprig.host.Environment;
import dev.sprig.host.Json;
import dev.sprig.host.Variables;
import dev.sprig.host.Wording;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Something to run at an event, with the preset that it uses filled in. */
public final class Job {
    private static final int NAME_WIDTH = 40;

    private final Setting setting;
    private final ObjectNode keys = Json.object();

    private Job(Setting setting, Assets assets) {
        this.setting = setting;
        String use = setting.value().path("use").asText();
        if (!use.isEmpty()) {
            keys.setAll((ObjectNode) preset(assets, use).root());
        }
        keys.setAll((ObjectNode) setting.value());
    }

    public static List<Job> of(Config config, Event event, Environment env) {
        List<Job> jobs = new ArrayList<>();
        for (Setting setting : config.jobs(event)) {
            jobs.add(new Job(setting, new Assets(env)));
        }
        return jobs;
    }

    private TomlFile preset(Assets assets, String use) {
        String asset = "hooks/" + use + ".toml";
        Optional<String> text = use.contains("/") ? Optional.empty() : assets.find(asset);
        if (text.isEmpty()) {
            Set<String> known = assets.names("hooks");
            throw setting.place()
                    .at("use")
                    .error(
                            "there is no built-in job '" + use + "'; the nearest is '"
                                    + Wording.nearest(use, known).orElseThrow() + "'",
                            "The built-in jobs are " + String.join(", ", known) + ".");
        }
        TomlFile file = new TomlFile(assets.origin(asset), text.get());
        Schema.JOB.check(file.root(), new Place(file));
        return file;
    }

    static boolean runsProgram(Setting job) {
        return job.value().has("run") || job.value().has("use");
    }

    public Setting setting() {
        return setting;
    }

    /** Its name; without one, its built-in or the start of its command. */
    public String name() {
        String line = setting.name().lines().findFirst().orElse("");
        return line.length() > NAME_WIDTH && !keys.has("name") ? line.substring(0, NAME_WIDTH - 3) + "..." : line;
    }

    public String script() {
        return keys.path("run").asText();
    }

    /** The folder to run in, relative to the worktree; empty for its top. */
    public String dir() {
        Path dir = Path.of(keys.path("dir").asText()).normalize();
        if (dir.isAbsolute() || dir.startsWith("..")) {
            throw setting.place()
                    .at("dir")
                    .error("'dir' must be inside the repository", "Write it relative to the top.");
        }
        return dir.toString();
    }

    public Map<String, String> env(Variables variables) {
        return Json.fields(keys.path("env"), value -> variables.render(value.asText(), "job '" + name() + "'"));
    }

    public @Nullable Duration timeout() {
        return keys.has("timeout")
                ? Quantity.duration(keys.path("timeout").asText())
                        .filter(time -> !time.isZero())
                        .orElse(null)
                : null;
    }

    /** Whether the job wants GIT_DIR and GIT_INDEX_FILE as git set them for the hook. */
    public boolean keepsGitEnv() {
        return keys.path("git-env").asBoolean();
    }

    /** Whether {@code skip = true} turns the job off. */
    public boolean isOff() {
        return keys.path("skip").isBoolean() && keys.path("skip").asBoolean();
    }

    /** "merge", "rebase" and branch patterns. */
    public List<String> skipConditions() {
        JsonNode skip = keys.path("skip");
        return skip.isTextual() ? List.of(skip.asText()) : Json.strings(skip);
    }

    public String hint() {
        return keys.path("hint").asText();
    }
}
