package dev.sprig.agent;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.host.Async;
import dev.sprig.host.ProcessTree;
import dev.sprig.host.Processes;
import dev.sprig.host.Reporter;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.OwnFiles;
import dev.sprig.host.text.Wording;
import dev.sprig.task.AgentRecord;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Waits for the agents of tasks, and stops them. */
public record AgentControl(OpenProject opened) {
    private static final Duration POLL = Duration.ofMillis(200);
    private static final int STOP_POLLS = 50;

    /** Like a shell's jobs: those that are at work, and those that have ended with nobody looking. */
    public List<Task> pending() {
        return opened.tasks().all().stream()
                .filter(task -> task.record().agent() != null
                        && (requireNonNull(task.record().agent()).unseen() || !hasFinished(task)))
                .toList();
    }

    public static boolean hasFinished(Task task) {
        AgentRecord agent = task.record().agent();
        return agent == null || !agent.state().isLive();
    }

    /** Returns them as they are once all have finished, or {@code any}, or the time is over. */
    public List<Task> await(List<Task> chosen, boolean any, @Nullable Duration timeout) {
        for (Task task : chosen) {
            if (task.record().agent() == null) {
                throw SprigException.failed(
                        "no-agent", "no agent has run in " + task.name(), "Start one with `sprig run --background`.");
            }
        }
        long begun = System.nanoTime();
        try (Reporter.Activity activity = opened.host()
                .reporter()
                .working("wait for "
                        + Wording.some(chosen.stream().map(Task::name).toList()))) {
            while (true) {
                List<Task> now = chosen.stream().map(opened.tasks()::reload).toList();
                List<Task> finished =
                        now.stream().filter(AgentControl::hasFinished).toList();

                if (finished.size() == now.size()
                        || (any && !finished.isEmpty())
                        || (timeout != null && System.nanoTime() - begun > timeout.toNanos())) {
                    List<Task> reported = any && !finished.isEmpty() ? finished : now;
                    finished.forEach(task -> amend(task, record -> record.put("unseen", false)));
                    return reported;
                }
                opened.host().cancellation().pause(POLL);
                opened.host().cancellation().check();
            }
        }
    }

    /** Ends the agent with all that it started, and closes sprig's panes. Returns whether it was running. */
    public boolean stop(Task task) {
        AgentRecord agent = task.record().agent();
        if (agent == null) {
            return false;
        }
        boolean running = agent.isRunning();
        if (running && agent.start().headless()) {
            // Its sprig may be running other agents too, so it is asked and not signalled.
            OwnFiles.write(HeadlessRun.stopFile(opened, task), "");
            for (int poll = 0;
                    poll < STOP_POLLS
                            && agent.process().isRunning()
                            && opened.tasks().of(task.worktree()).liveAgent().isPresent();
                    poll++) {
                Async.pause(POLL);
            }
        }
        AgentRecord.State state = agent.state().isLive() ? AgentRecord.State.STOPPED : agent.state();
        amend(task, record -> {
            record.put("window", false).put("unseen", false);
            if (running && record.path("state").asText().equals(AgentRecord.State.WORKING.key())) {
                new AgentRecord.End(opened.host().now(), "", "").writeTo(record).put("state", state.key());
            }
        });
        Processes.Id root = agent.start().headless() ? agent.child() : agent.process();
        ProcessTree.end(
                running && root.isRunning()
                        ? ProcessHandle.of(root.pid())
                                .filter(found -> !found.equals(ProcessHandle.current()))
                                .orElse(null)
                        : null,
                agent.start().tag());
        new Tmux(opened).close(task);
        return running;
    }

    private void amend(Task task, Consumer<ObjectNode> change) {
        AgentEnd.amend(
                opened, task, requireNonNull(task.record().agent()).start().tag(), change);
    }
}
