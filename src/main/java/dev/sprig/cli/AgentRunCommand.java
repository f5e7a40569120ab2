package dev.sprig.cli;

import dev.sprig.agent.Session;

/** What a background run is. */
public final class AgentRunCommand extends Command {
    private final Argument path = syntax.required("PATH", "The task's folder.");

    @Override
    public Result run(Call call) {
        Session.runOrdered(call.tasks(), call.lookup().exact(path.required()));
        return Result.printed(0);
    }
}
