package dev.sprig.cli;

import dev.sprig.agent.Aftermath;
import dev.sprig.config.Event;
import dev.sprig.task.Lifecycle;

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
