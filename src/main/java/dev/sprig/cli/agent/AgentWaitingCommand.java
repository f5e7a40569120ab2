package dev.sprig.cli.agent;

import dev.sprig.agent.Aftermath;
import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Call;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Result;
import dev.sprig.config.Event;
import dev.sprig.task.event.Lifecycle;

/** Called by an agent's hooks when it needs the user, and only if there are jobs for that. */
public final class AgentWaitingCommand extends Command {
    private final Argument path = syntax.required("PATH", "The task's folder.");
    private final Argument state = syntax.required("STATE", "The agent's new state.");

    @Override
    public Result run(Call call) {
        Aftermath.tell(
                new Lifecycle(call.tasks(), true),
                call.lookup().exact(path.required()),
                Event.AGENT_WAITING,
                state.required());
        return Result.printed(0);
    }
}
