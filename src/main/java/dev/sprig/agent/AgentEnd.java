package dev.sprig.agent;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.config.Event;
import dev.sprig.hook.Trigger;
import dev.sprig.host.Host;
import dev.sprig.task.AgentRecord;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import dev.sprig.task.event.LifecycleJobs;
import java.nio.file.Files;
import java.util.function.Consumer;

/** What is recorded of a run once it has started, and the jobs that hear of it. */
public final class AgentEnd {
    private AgentEnd() {}

    /** Records the end of an interactive agent, and runs the post-agent jobs. */
    public static void ended(LifecycleJobs lifecycle, Task task, int status) {
        AgentRecord agent = task.record().agent();
        if (agent != null && agent.recorded().isLive()) {
            AgentRecord.State state = status == 0
                    ? AgentRecord.State.DONE
                    : status > 128 ? AgentRecord.State.STOPPED : AgentRecord.State.FAILED;
            // A signal may be the machine going down, after which the window is to come back.
            amend(
                    lifecycle.opened(),
                    task,
                    agent.start().tag(),
                    record -> record.put("window", agent.start().window() && status > 128));
            end(
                    lifecycle,
                    task,
                    agent.start().tag(),
                    state,
                    new AgentRecord.End(
                            lifecycle.opened().host().now(), "", status == 0 ? "" : "exit status " + status));
        }
    }

    static void end(LifecycleJobs lifecycle, Task task, String tag, AgentRecord.State state, AgentRecord.End end) {
        OpenProject opened = lifecycle.opened();
        amend(opened, task, tag, record -> end.writeTo(record).put("state", state.key()));
        if (!opened.host().cancellation().isCancelled() && !task.worktree().isMissing()) {
            tell(lifecycle, task, Event.POST_AGENT, state.key());
        }
    }

    /** Runs the jobs of an event, which are told the agent's state. */
    public static void tell(LifecycleJobs lifecycle, Task task, Event event, String state) {
        Host host = lifecycle.opened().host();
        if (!lifecycle.jobs(event).isEmpty()) {
            new LifecycleJobs(lifecycle.opened().with(host.with(host.env().with("SPRIG_AGENT_STATE", state))), true)
                    .notify(
                            lifecycle.opened().context(task),
                            new Trigger(event, task.path(), task.worktree().gitDir()));
        }
    }

    /** Changes the record of one run, unless another has taken its place or the task is gone. */
    static void amend(OpenProject opened, Task task, String tag, Consumer<ObjectNode> change) {
        if (Files.isDirectory(task.worktree().gitDir())) {
            opened.store().update(task, record -> {
                if (record.get("agent") instanceof ObjectNode agent
                        && agent.path("tag").asText().equals(tag)) {
                    change.accept(agent);
                }
            });
        }
    }
}
