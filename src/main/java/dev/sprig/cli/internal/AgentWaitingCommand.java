package dev.sprig.cli.internal;

import dev.sprig.agent.AgentEnd;
import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.config.Event;
import dev.sprig.task.Task;
import dev.sprig.task.event.LifecycleJobs;

/** Called by an agent's hooks when it needs the user, and only if there are jobs for that. */
public final class AgentWaitingCommand extends Command {
    private final Arg<String> path = syntax.required("PATH", "The task's folder.");
    private final Arg<String> state = syntax.required("STATE", "The agent's new state.");

    @Override
    public Result run(Invocation call) {
        Task task = call.lookup().exact(path.required());
        AgentEnd.tell(new LifecycleJobs(call.opened(), true), task, Event.AGENT_WAITING, state.required());
        return Result.printed(0);
    }
}
