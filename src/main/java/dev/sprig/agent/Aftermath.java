package dev.sprig.agent;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.config.Event;
import dev.sprig.hook.Trigger;
import dev.sprig.host.Host;
import dev.sprig.task.AgentRecord;
import dev.sprig.task.Task;
import dev.sprig.task.Tasks;
import dev.sprig.task.event.Lifecycle;
import java.nio.file.Files;
import java.util.function.Consumer;

/** What is recorded of a run once it has started, and the jobs that hear of it. */
public final class Aftermath {
    private Aftermath() {}

    /** Records the end of an interactive agent, and runs the post-agent jobs. */
    public static void ended(Lifecycle lifecycle, Task task, int status) {
        AgentRecord agent = task.record().agent();
        if (agent != null && agent.recorded().isLive()) {
            AgentRecord.State state = status == 0
                    ? AgentRecord.State.DONE
                    : status > 128 ? AgentRecord.State.STOPPED : AgentRecord.State.FAILED;
            // A signal may be the machine going down, after which the window is to come back.
            amend(
                    lifecycle.tasks(),
                    task,
                    agent.start().tag(),
                    record -> record.put("window", agent.start().window() && status > 128));
            end(
                    lifecycle,
                    task,
                    agent.start().tag(),
                    state,
                    new AgentRecord.End(
                            lifecycle.tasks().host().now(), "", status == 0 ? "" : "exit status " + status));
        }
    }

    static void end(Lifecycle lifecycle, Task task, String tag, AgentRecord.State state, AgentRecord.End end) {
        Tasks tasks = lifecycle.tasks();
        amend(tasks, task, tag, record -> end.writeTo(record).put("state", state.key()));
        if (!tasks.host().cancellation().isCancelled() && !task.worktree().isMissing()) {
            tell(lifecycle, task, Event.POST_AGENT, state.key());
        }
    }

    /** Runs the jobs of an event, which are told the agent's state. */
    public static void tell(Lifecycle lifecycle, Task task, Event event, String state) {
        Host host = lifecycle.tasks().host();
        if (!lifecycle.jobs(event).isEmpty()) {
            new Lifecycle(lifecycle.tasks().with(host.with(host.env().with("SPRIG_AGENT_STATE", state))), true)
                    .notify(
                            lifecycle.tasks().context(task),
                            new Trigger(event, task.path(), task.worktree().gitDir()));
        }
    }

    /** Changes the record of one run, unless another has taken its place or the task is gone. */
    static void amend(Tasks tasks, Task task, String tag, Consumer<ObjectNode> change) {
        if (Files.isDirectory(task.worktree().gitDir())) {
            tasks.store().update(task, record -> {
                if (record.get("agent") instanceof ObjectNode agent
                        && agent.path("tag").asText().equals(tag)) {
                    change.accept(agent);
                }
            });
        }
    }
}
