package dev.sprig.agent.batch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.agent.RunRequest;
import dev.sprig.agent.Supervision;
import dev.sprig.agent.profile.Profile;
import dev.sprig.agent.profile.Profiles;
import dev.sprig.config.Place;
import dev.sprig.config.Quantity;
import dev.sprig.config.Shape;
import dev.sprig.config.TomlFile;
import dev.sprig.forge.Reference;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.TextFile;
import dev.sprig.task.TaskName;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One of several runs that are asked for at once. {@code base} is null for the usual one. */
public record Assignment(String name, @Nullable String base, RunRequest request) {
    private static final Shape.Table KEYS = new Shape.Table()
            .with(Shape.Plain.TEXT, "agent", "model", "base", "prompt", "prompt-file")
            .with(Shape.Plain.FLAG, "verify")
            .with(Shape.Plain.NUMBER, "retries")
            .with(Shape.Plain.DURATION, "timeout");
    private static final Shape.Table FILE = KEYS.with(new Shape.Rows(KEYS.with(Shape.Plain.TEXT, "name")), "tasks");

    /** One for each attempt, named NAME-AGENT-N without the parts that would be the same in all. */
    public static List<Assignment> fanOut(
            String name, @Nullable String base, List<Profile> profiles, int count, RunRequest request) {
        List<Assignment> all = new ArrayList<>();
        for (Profile profile : profiles) {
            for (int number = 1; number <= count; number++) {
                all.add(new Assignment(
                        name + (profiles.size() > 1 ? "-" + profile.name() : "") + (count > 1 ? "-" + number : ""),
                        base,
                        new RunRequest(
                                profile,
                                request.prompt(),
                                request.model(),
                                request.headless(),
                                request.resume(),
                                request.arguments(),
                                request.supervision())));
            }
        }
        return all;
    }

    /** Keys at the top of the file hold for all of its tasks, and the command line for what the file leaves open. */
    public static List<Assignment> read(String origin, String text, Path dir, Profiles profiles, Assignment defaults) {
        TomlFile file = new TomlFile(origin, text);
        FILE.check(file.root(), new Place(file));
        List<Assignment> all = new ArrayList<>();
        Set<String> slugs = new HashSet<>();
        for (JsonNode row : file.root().path("tasks")) {
            Place place = new Place(file).at("tasks").at(String.valueOf(all.size()));
            String name = row.path("name").asText().strip();
            if (name.isEmpty() || !slugs.add(TaskName.slugOf(name))) {
                throw place.error(
                        name.isEmpty() ? "the task has no name" : "there is another task called '" + name + "'",
                        "Give each task a name of its own.");
            }
            ObjectNode keys = file.root().<ObjectNode>deepCopy().without(row.has("prompt") ? "prompt-file" : "tasks");
            all.add(of(name, keys.setAll((ObjectNode) row), dir, profiles, defaults));
            if (all.get(all.size() - 1).request.prompt().isBlank()
                    && Reference.parse(name).isEmpty()) {
                throw place.error("'" + name + "' has no prompt", "Add prompt = \"...\" or prompt-file = \"FILE\".");
            }
        }
        if (all.isEmpty()) {
            throw SprigException.usage(
                    "bad-config",
                    origin + " has no tasks",
                    "Start each with [[tasks]], and give it a name and a prompt.");
        }
        return all;
    }

    private static Assignment of(String name, JsonNode keys, Path dir, Profiles profiles, Assignment defaults) {
        RunRequest usual = defaults.request;
        Supervision care = usual.supervision();
        boolean verify =
                keys.path("verify").asBoolean(care.gates() == Supervision.Gates.REQUIRE || keys.has("retries"));
        Supervision supervision = new Supervision(
                care.sandbox(),
                verify ? Supervision.Gates.REQUIRE : Supervision.Gates.NONE,
                keys.path("retries").asInt(care.retries()),
                Quantity.duration(keys.path("timeout").asText()).orElse(care.timeout()));
        String prompt = keys.has("prompt-file")
                ? TextFile.read(profiles.host()
                        .env()
                        .resolve(dir, keys.path("prompt-file").asText()))
                : keys.path("prompt").asText(usual.prompt());
        return new Assignment(
                name,
                keys.path("base").asText(defaults.base),
                new RunRequest(
                        keys.has("agent")
                                ? profiles.get(keys.path("agent").asText().strip())
                                : usual.profile(),
                        prompt,
                        keys.path("model").asText(usual.model()),
                        usual.headless(),
                        false,
                        usual.arguments(),
                        supervision));
    }
}
