package dev.sprig.cli;

import dev.sprig.agent.Integration;
import dev.sprig.agent.Profile;
import dev.sprig.agent.Profiles;
import dev.sprig.host.Json;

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
