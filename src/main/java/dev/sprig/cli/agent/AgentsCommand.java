package dev.sprig.cli.agent;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sprig.agent.profile.Profile;
import dev.sprig.agent.profile.Profiles;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.term.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

public final class AgentsCommand extends Command {
    record Row(
            String name,
            String description,
            boolean installed,
            @Nullable Path program,
            @JsonProperty("default") boolean chosen,
            boolean tested,
            boolean headless) {}

    record Listed(List<Row> agents) {}

    @Override
    public Result run(Invocation call) {
        Profiles profiles = new Profiles(call.host(), call.locator().config());
        String chosen = profiles.choose(null).name();
        List<Row> rows = new ArrayList<>();
        Table table = new Table("AGENT", "INSTALLED", "NOTES", "DESCRIPTION");
        for (Profile profile : profiles.all()) {
            Optional<Path> program = profile.program(call.host(), false);
            boolean isDefault = profile.name().equals(chosen);
            boolean tested = profile.isTested();
            rows.add(new Row(
                    profile.name(),
                    profile.description(),
                    program.isPresent(),
                    program.orElse(null),
                    isDefault,
                    tested,
                    profile.has(true)));
            String notes = isDefault ? (tested ? "default" : "default, untested") : tested ? "" : "untested";
            table.row(profile.name(), program.map(call::shown).orElse("no"), notes, profile.description());
        }
        return Result.of(new Listed(rows), call.render(table));
    }
}
