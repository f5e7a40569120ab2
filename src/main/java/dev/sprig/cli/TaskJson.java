package dev.sprig.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.git.Status;
import dev.sprig.host.Json;
import dev.sprig.task.AgentRecord;
import dev.sprig.task.Summary;
import dev.sprig.task.Task;
import dev.sprig.task.Tasks;

/** Tasks in {@code --json} output; see docs/json.md. */
final class TaskJson {
    private TaskJson() {}

    static ObjectNode of(Tasks tasks, Task task) {
        ObjectNode json = Json.object()
                .put("name", task.name())
                .put("branch", task.branch())
                .put("base", tasks.baseName(task))
                .put("path", task.path().toString());
        task.record().lease().writeTo(json);
        return json;
    }

    static ObjectNode of(Tasks tasks, Summary summary) {
        Task task = summary.task();
        ObjectNode json =
                of(tasks, task).put("state", summary.progress().state().key()).putNull("agent");
        AgentRecord agent = task.record().agent();
        if (agent != null) {
            json.putObject("agent")
                    .put("name", agent.name())
                    .put("state", agent.state().key());
        }
        Status status = summary.status();
        json.putArray("worktrees")
                .addObject()
                .put("repo", tasks.project().name())
                .put("path", task.path().toString())
                .put("head", task.worktree().head())
                .put("ahead", summary.progress().ahead())
                .put("behind", summary.progress().behind())
                .put("staged", status == null ? 0 : status.staged())
                .put("unstaged", status == null ? 0 : status.unstaged())
                .put("untracked", status == null ? 0 : status.untracked().size());
        return json;
    }
}
