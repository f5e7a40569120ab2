package dev.sprig.cli.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.forge.PullRequest;
import dev.sprig.git.Status;
import dev.sprig.git.merge.Comparison;
import dev.sprig.git.merge.LineCount;
import dev.sprig.host.text.Json;
import dev.sprig.task.AgentRecord;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import dev.sprig.task.status.TaskDetails;
import dev.sprig.task.status.TaskStatus;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Tasks in {@code --json} output; see docs/json.md. */
public final class TaskJson {
    private TaskJson() {}

    public static ObjectNode of(OpenProject opened, Task task) {
        ObjectNode json = Json.object()
                .put("name", task.name())
                .put("branch", task.branch())
                .put("base", opened.branches().baseName(task))
                .put("path", task.path().toString());
        task.record().lease().writeTo(json);
        return json;
    }

    public static ObjectNode of(OpenProject opened, TaskStatus summary, @Nullable TaskDetails details) {
        Task task = summary.task();
        ObjectNode json = of(opened, task)
                .put("state", summary.state().key())
                .put("confirmed", !task.record().unconfirmed())
                .put("lastActive", summary.lastActive().toString())
                .put("lastCommit", summary.lastCommit().map(Comparison::subject).orElse(null));
        json.set("agent", of(task.record().agent(), opened.host().now()));
        ArrayNode worktrees = json.putArray("worktrees");
        for (TaskStatus.Part part : summary.parts()) {
            Status status = part.status();
            Comparison comparison = part.progress().comparison();
            ObjectNode row = worktrees
                    .addObject()
                    .put("repo", part.member().repo())
                    .put("path", part.member().task().path().toString())
                    .put("head", part.member().worktree().head())
                    .put("ahead", comparison.ahead())
                    .put("behind", comparison.behind())
                    .put("staged", status == null ? 0 : status.staged())
                    .put("unstaged", status == null ? 0 : status.unstaged())
                    .put("untracked", status == null ? 0 : status.untracked().size())
                    .put("merged", part.progress().isMerged() ? part.progress().merged() : null);
            part.lines().writeTo(row).set("conflicts", Json.array(comparison.conflicts()));
            if (details != null) {
                row.set("pr", of(details.pulls().get(part.member().repo())));
            }
        }
        return details == null ? json : json.put("bytes", details.bytes());
    }

    public static @Nullable ObjectNode of(@Nullable AgentRecord agent, Instant now) {
        return agent == null
                ? null
                : agent.usage()
                        .writeTo(Json.object()
                                .put("name", agent.name())
                                .put("state", agent.state().key())
                                .put("running", agent.isRunning())
                                .put("session", agent.session())
                                .put("seconds", agent.time(now).toMillis() / 1000.0))
                        .put(
                                "gates",
                                agent.end().gates().isEmpty()
                                        ? null
                                        : agent.end().gates())
                        .put(
                                "error",
                                agent.end().error().isEmpty()
                                        ? null
                                        : agent.end().error());
    }

    public static ObjectNode of(LineCount count) {
        return Json.object()
                .put("path", count.path())
                .put("oldPath", count.oldPath())
                .put("added", count.added())
                .put("removed", count.removed());
    }

    public static @Nullable ObjectNode of(@Nullable PullRequest pull) {
        return pull == null
                ? null
                : Json.object()
                        .put("number", pull.number())
                        .put("url", pull.url())
                        .put("state", pull.state())
                        .put("checks", pull.checks().isEmpty() ? null : pull.checks());
    }
}
