package dev.sprig.cli.agent;

import dev.sprig.agent.Session;
import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Call;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Result;

/** What a background run is. */
public final class AgentRunCommand extends Command {
    private final Argument path = syntax.required("PATH", "The task's folder.");

    @Override
    public Result run(Call call) {
        Session.runOrdered(call.tasks(), call.lookup().exact(path.required()));
        return Result.printed(0);
    }
}
