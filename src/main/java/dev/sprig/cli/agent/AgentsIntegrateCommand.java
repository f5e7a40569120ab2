package dev.sprig.cli.agent;

import dev.sprig.agent.profile.Integration;
import dev.sprig.agent.profile.Profile;
import dev.sprig.agent.profile.Profiles;
import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Call;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Result;
import dev.sprig.host.text.Json;

public final class AgentsIntegrateCommand extends Command {
    private final Argument agent = syntax.required("A", "The agent: claude.");
    private final Argument remove = syntax.flag("--remove", "Take sprig's hooks out again.");

    @Override
    public Result run(Call call) {
        Profile profile = new Profiles(call.host(), call.tasks().config()).get(agent.required());
        Integration integration =
                new Integration(call.tasks(), profile, call.launcher().path(), remove.isSet());
        return call.perform(
                integration.plan(),
                () -> Result.of(
                        Json.object().put("path", integration.file().toString()).put("changed", integration.changes()),
                        (integration.changes() ? "Changed " + integration.file() + ". " : "Nothing to change. ")
                                + (remove.isSet()
                                        ? profile.name() + " makes its own worktrees."
                                        : "The worktrees of " + profile.name() + " are sprig's tasks.")));
    }
}
