package dev.sprig.cli.internal;

import dev.sprig.agent.AgentEnd;
import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.task.event.LifecycleJobs;

/** Called by the launcher when an interactive agent has ended. */
public final class AgentExitCommand extends Command {
    private final Arg<String> path = syntax.required("PATH", "The task's folder.");
    private final Arg<Integer> status =
            syntax.required("STATUS", "The agent's exit status.", Integer.class, Integer::valueOf);

    @Override
    public Result run(Invocation call) {
        AgentEnd.ended(
                new LifecycleJobs(call.opened(), call.host().env().get("SPRIG_NO_HOOKS") == null),
                call.lookup().exact(path.required()),
                status.required());
        return Result.printed(0);
    }
}
