package dev.sprig.agent;

import dev.sprig.config.Event;
import dev.sprig.host.Assets;
import dev.sprig.host.AtomicFile;
import dev.sprig.host.FileTree;
import dev.sprig.host.ShellWords;
import dev.sprig.host.Variables;
import dev.sprig.task.AgentRecord;
import dev.sprig.task.Lifecycle;
import dev.sprig.task.Task;
import dev.sprig.task.Tasks;
import java.nio.file.Path;
import java.util.List;

/** The script through which an interactive agent's own hooks tell its state. */
final class Signals {
    /** Hooks name the script by this, since Codex asks for approval again whenever a hook's command changes. */
    static final String VARIABLE = "SPRIG_SIGNAL";

    private Signals() {}

    /** It lies where no sandbox can write, because some agents run their hooks outside their own. */
    static Path write(Lifecycle lifecycle, Task task, Path launcher, boolean prompted) {
        Tasks tasks = lifecycle.tasks();
        Path dir = tasks.store().dir(task);
        FileTree.createPrivate(FileTree.parent(AgentRecord.signalFile(dir)));
        String notify = lifecycle.jobs(Event.AGENT_WAITING).isEmpty()
                ? ""
                : ShellWords.join(List.of(
                        launcher.toString(),
                        "agent-waiting",
                        "-C",
                        tasks.project().root().toString(),
                        task.path().toString()));
        Variables values = new Variables()
                .with("file", ShellWords.quote(AgentRecord.signalFile(dir).toString()))
                .with("first", prompted ? "working" : "waiting")
                .with("notify", notify);
        AtomicFile.write(
                dir.resolve("signal.sh"),
                values.render(new Assets(tasks.host().env()).get("hooks/signal.sh"), "hooks/signal.sh"));
        return dir.resolve("signal.sh");
    }
}
