package dev.sprig.cli.agent;

import dev.sprig.agent.AgentEnd;
import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.task.event.LifecycleJobs;

/** Called by the launcher when an interactive agent has ended. */
public final class AgentExitCommand extends Command {
    private final Argument path = syntax.required("PATH", "The task's folder.");
    private final Argument status = syntax.required("STATUS", "The agent's exit status.");

    @Override
    public Result run(Invocation call) {
        AgentEnd.ended(
                new LifecycleJobs(call.opened(), call.host().env().get("SPRIG_NO_HOOKS") == null),
                call.lookup().exact(path.required()),
                status.number(0, 0));
        return Result.printed(0);
    }
}
