package dev.sprig.cli.project;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.sprig.agent.profile.Profiles;
import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.config.Config;
import dev.sprig.config.ConfigFiles;
import dev.sprig.config.Setting;
import dev.sprig.config.secret.Secrets;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.Json;
import dev.sprig.task.event.GitHook;
import java.util.List;

public final class ConfigCommand extends Command {
    private final Argument key = syntax.optional("KEY", "Only this key, or the keys below it.");

    /** The project's configuration; outside a project, the user's. */
    public static Config effective(Invocation call) {
        if (!call.isInProject()) {
            return ConfigFiles.personal(call.host());
        }
        return call.project().isWorkspace()
                ? call.opened().config()
                : GitHook.open(call.project(), call.prompt()).config();
    }

    @Override
    public Result run(Invocation call) {
        Config config = effective(call);
        ObjectNode json = Json.object();
        ArrayNode rows = json.putArray("settings");
        List<Setting> pending = List.of();
        if (call.isInProject()) {
            pending = call.opened().trust().pending(config.all());
            addDefault(rows, config, "base", call.opened().branches().defaultBase());
            addDefault(rows, config, "path", call.project().defaultTaskParent() + "/{{slug}}");
        }
        if (config.find("agent").isEmpty()) {
            addDefault(
                    rows,
                    config,
                    "agent",
                    new Profiles(call.host(), config).choose(null).name());
        }
        for (Setting setting : config.all()) {
            add(
                    rows,
                    setting.key(),
                    masked(call, setting),
                    setting.origin(),
                    pending.stream().noneMatch(entry -> entry.path().equals(setting.path())));
        }
        if (rows.isEmpty()) {
            throw SprigException.failed(
                    "no-setting", "'" + key.value() + "' is not set", "`sprig config` shows all that is.");
        }
        StringBuilder text = new StringBuilder();
        for (JsonNode row : rows) {
            String origin = row.path("origin").asText() + (row.path("approved").asBoolean() ? "" : ", not approved");
            String line =
                    row.path("key").asText().lines().findFirst().orElse("") + " = " + Json.compact(row.path("value"));
            text.append(line + " ".repeat(Math.max(2, 44 - line.length()))
                    + call.colours().dim("# " + origin) + "\n");
        }
        return Result.of(json, text.toString());
    }

    private void addDefault(ArrayNode rows, Config config, String name, String value) {
        if (config.find(name).isEmpty()) {
            add(rows, name, new TextNode(value), "default", true);
        }
    }

    private void add(ArrayNode rows, String name, JsonNode value, String origin, boolean approved) {
        if (!key.isSet() || (name + ".").startsWith(key.value() + ".")) {
            rows.addObject()
                    .put("key", name)
                    .put("origin", origin)
                    .put("approved", approved)
                    .set("value", value);
        }
    }

    /** A row has the setting's name in one field and its value in another, so the printer cannot relate them. */
    private static JsonNode masked(Invocation call, Setting setting) {
        if (setting.path().contains("env") && setting.value().isValueNode() && Secrets.isSecretName(setting.name())) {
            return new TextNode(Secrets.MASK);
        }
        return call.terminal()
                .censor()
                .mask(Json.object().set(setting.name(), setting.value()))
                .path(setting.name());
    }
}
