package dev.sprig.agent.profile;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.git.Excludes;
import dev.sprig.git.Index;
import dev.sprig.hook.install.Shims;
import dev.sprig.host.Plan;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.SafeFiles;
import dev.sprig.host.file.TextFile;
import dev.sprig.host.template.TemplateValues;
import dev.sprig.host.text.Json;
import dev.sprig.host.text.ShellWords;
import dev.sprig.project.Project;
import dev.sprig.task.OpenProject;
import java.nio.file.Path;
import java.util.List;

/** Adds a profile's {@code [integration]} hooks to the agent's own settings for this project, beside all else that is there. */
public final class AgentSettingsEditor {
    private static final String MARK = " agent-worktree ";

    private final Project project;
    private final Path file;
    private final TextFile.Decoded before;
    private final ObjectNode settings;
    private final JsonNode original;

    public AgentSettingsEditor(OpenProject opened, Profile profile, Path launcher, boolean remove) {
        project = opened.project();
        JsonNode keys = profile.keys().path("integration");
        if (!keys.has("file")) {
            throw SprigException.usage(
                    "usage", profile.name() + " has nothing to integrate", "Of the built-in agents, claude has.");
        }
        opened.trust().require(profile.settings());
        file = project.home().resolve(keys.path("file").asText());
        if (!FileTree.isReachable(project.home(), file)
                || (!remove
                        && !new Index(project.git(project.home()))
                                .tracked(List.of(path()))
                                .isEmpty())) {
            throw SprigException.refused(
                    "in-the-way",
                    file + " is tracked, or lies behind a link",
                    "The hooks name a path of this machine, so they need a file of your own.");
        }
        before = TextFile.open(file);
        original = before.text().isBlank() ? Json.object() : Json.parseWhole(before.text());
        if (!(original instanceof ObjectNode object) || !(object.path("hooks").isObject() || !object.has("hooks"))) {
            throw SprigException.usage(
                    "bad-config",
                    file + " is not valid JSON settings",
                    "Nothing was changed. Repair the file, and run this again.");
        }
        settings = object.deepCopy();
        TemplateValues values =
                new TemplateValues().with("sprig", ShellWords.quote(Shims.lastingPath(project.host(), launcher)));
        Json.parse(values.render(keys.path("hooks").asText(), "the profile of " + profile.name()))
                .properties()
                .forEach(event -> edit(event.getKey(), remove ? MissingNode.getInstance() : event.getValue()));
        if (settings.path("hooks").isEmpty()) {
            settings.remove("hooks");
        }
    }

    private void edit(String event, JsonNode ours) {
        ObjectNode hooks = Json.table(settings, "hooks");
        ArrayNode groups = Json.array(List.of());
        for (JsonNode group : hooks.path(event)) {
            if (group.path("hooks") instanceof ArrayNode commands && !commands.isEmpty()) {
                commands.removeIf(command -> command.path("command").asText().contains(MARK));
            }
            if (!group.has("hooks") || !group.path("hooks").isEmpty()) {
                groups.add(group);
            }
        }
        if (!groups.isEmpty() && !ours.isEmpty()) {
            project.host().reporter().warn(file + " has another " + event + " hook, which will run too");
        }
        ours.forEach(groups::add);
        if (groups.isEmpty()) {
            hooks.remove(event);
        } else {
            hooks.set(event, groups);
        }
    }

    public Path file() {
        return file;
    }

    public boolean changes() {
        return !settings.equals(original);
    }

    public Plan plan() {
        Plan plan = new Plan(project.host());
        return !changes()
                ? plan
                : plan.add("change the hooks in " + file, () -> {
                    SafeFiles.edit(
                            FileTree.real(file),
                            before,
                            (Json.pretty(settings) + "\n").replace("\n", before.lineEnd()));
                    Excludes.ensureIgnored(project.git(project.home()), project.commonDir(), List.of(path()));
                });
    }

    private String path() {
        return project.home().relativize(file).toString();
    }
}
