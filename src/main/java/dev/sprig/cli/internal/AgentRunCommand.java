package dev.sprig.cli.internal;

import dev.sprig.agent.Session;
import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;

/** What a background run is. */
public final class AgentRunCommand extends Command {
    private final Arg<String> path = syntax.required("PATH", "The task's folder.");

    @Override
    public Result run(Invocation call) {
        Session.runOrdered(call.opened(), call.lookup().exact(path.required()));
        return Result.printed(0);
    }
}
