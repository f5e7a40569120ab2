package dev.sprig.cli.project;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.sprig.agent.profile.Profile;
import dev.sprig.agent.profile.Profiles;
import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.config.Config;
import dev.sprig.config.Setting;
import dev.sprig.config.secret.Secrets;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.Json;
import java.util.ArrayList;
import java.util.List;

public final class ConfigCommand extends Command {
    record Row(String key, String origin, boolean approved, JsonNode value) {}

    record Listed(List<Row> settings) {}

    private final Arg<String> key = syntax.optional("KEY", "Only this key, or the keys below it.");

    @Override
    public Result run(Invocation call) {
        Config config = call.locator().config();
        List<Row> rows = new ArrayList<>();
        List<Setting> pending = List.of();
        if (call.locator().isInProject()) {
            pending = call.opened().trust().pending(config.all());
            addDefault(rows, config, "base", call.opened().branches().defaultBase());
            addDefault(rows, config, "path", call.project().defaultTaskParent() + "/{{slug}}");
        }
        if (config.find("agent").isEmpty()) {
            Profile chosen = new Profiles(call.host(), config).choose(null);
            addDefault(rows, config, "agent", chosen.name());
        }
        for (Setting setting : config.all()) {
            boolean approved = pending.stream().noneMatch(entry -> entry.path().equals(setting.path()));
            rows.add(new Row(setting.key(), setting.origin(), approved, masked(call, setting)));
        }
        rows.removeIf(row -> key.isSet() && !(row.key + ".").startsWith(key.value() + "."));
        if (rows.isEmpty()) {
            throw SprigException.failed(
                    "no-setting", "'" + key.value() + "' is not set", "`sprig config` shows all that is.");
        }
        StringBuilder text = new StringBuilder();
        for (Row row : rows) {
            String origin = row.origin + (row.approved ? "" : ", not approved");
            String line = row.key.lines().findFirst().orElse("") + " = " + Json.compact(row.value);
            text.append(line + " ".repeat(Math.max(2, 44 - line.length()))
                    + call.colours().dim("# " + origin) + "\n");
        }
        return Result.of(new Listed(rows), text.toString());
    }

    private static void addDefault(List<Row> rows, Config config, String name, String value) {
        if (config.find(name).isEmpty()) {
            rows.add(new Row(name, "default", true, new TextNode(value)));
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
