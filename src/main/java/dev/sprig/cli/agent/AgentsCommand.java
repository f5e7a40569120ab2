package dev.sprig.cli.agent;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.agent.profile.Profile;
import dev.sprig.agent.profile.Profiles;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.project.ConfigCommand;
import dev.sprig.cli.term.Table;
import dev.sprig.host.text.Json;
import java.nio.file.Path;
import java.util.Optional;

public final class AgentsCommand extends Command {
    @Override
    public Result run(Invocation call) {
        Profiles profiles = new Profiles(call.host(), ConfigCommand.effective(call));
        String chosen = profiles.choose(null).name();
        ObjectNode json = Json.object();
        ArrayNode rows = json.putArray("agents");
        Table table = new Table("AGENT", "INSTALLED", "NOTES", "DESCRIPTION");
        for (Profile profile : profiles.all()) {
            Optional<Path> program = profile.program(call.host(), false);
            boolean isDefault = profile.name().equals(chosen);
            rows.addObject()
                    .put("name", profile.name())
                    .put("description", profile.description())
                    .put("installed", program.isPresent())
                    .put("program", program.map(Path::toString).orElse(null))
                    .put("default", isDefault)
                    .put("tested", profile.isTested())
                    .put("headless", profile.has(true));
            String notes = isDefault
                    ? (profile.isTested() ? "default" : "default, untested")
                    : profile.isTested() ? "" : "untested";
            table.row(profile.name(), program.map(call::shown).orElse("no"), notes, profile.description());
        }
        return Result.of(json, call.render(table));
    }
}
