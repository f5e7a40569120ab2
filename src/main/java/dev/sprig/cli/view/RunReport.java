package dev.sprig.cli.view;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.agent.RunResult;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.git.History;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.Json;
import dev.sprig.host.text.Wording;
import dev.sprig.task.AgentRecord;
import dev.sprig.task.Task;
import dev.sprig.task.Usage;
import java.time.Duration;

/** Words how a headless run went. */
public final class RunReport {
    private RunReport() {}

    public static Result of(Invocation call, Task started, RunResult run) {
        SprigException failure = run.failure();
        if (started.worktree().isMissing()) {
            throw SprigException.failed(
                    "missing", started.name() + " was removed while its agent ran", "See `sprig restore`.");
        }
        Task task = call.opened().tasks().reload(started);
        AgentRecord agent = requireNonNull(task.record().agent());
        Duration time = agent.time(call.host().now());
        ObjectNode json = TaskJson.of(call.opened(), task)
                .put("message", run.message())
                .put("seconds", time.toMillis() / 1000.0)
                .put("log", run.log().toString())
                .put("rounds", run.rounds())
                .put("changed", !run.changedNothing());
        json.set("agent", TaskJson.of(agent, call.host().now()));
        ArrayNode commits = json.putArray("commits");
        run.commits()
                .forEach(commit -> commits.addObject().put("id", commit.id()).put("subject", commit.subject()));
        json.set("files", Json.array(run.files()));
        json.set("uncommitted", Json.array(run.uncommitted()));

        StringBuilder text = new StringBuilder(
                run.message().isEmpty()
                                || (failure != null && failure.getMessage().endsWith(run.message()))
                        ? ""
                        : run.message() + "\n\n");
        text.append(agent.name()
                + (failure == null ? " finished" : " " + agent.state().key()) + " in " + task.name() + " after "
                + Wording.time(time));
        text.append(run.changedNothing() ? " and changed nothing.\n" : ".\n");
        run.commits()
                .forEach(commit ->
                        text.append("  commit " + History.abbreviate(commit.id()) + " " + commit.subject() + "\n"));
        text.append(run.files().isEmpty() ? "" : "  changed: " + Wording.some(run.files()) + "\n");
        text.append(run.uncommitted().isEmpty() ? "" : "  not committed: " + Wording.some(run.uncommitted()) + "\n");
        text.append(
                agent.end().gates().isEmpty()
                        ? ""
                        : "  pre-merge jobs: " + agent.end().gates() + " in round " + run.rounds() + "\n");
        text.append(
                agent.usage().equals(Usage.NONE)
                        ? ""
                        : ("  tokens: " + agent.usage().input() + " in, "
                                                + agent.usage().output() + " out  " + RunTable.cost(agent.usage()))
                                        .stripTrailing()
                                + "\n");
        if (failure != null) {
            json.set("error", failure.toJson());
            call.terminal().messages().error(failure);
        }
        return Result.of(json, text.toString()).failedIf(failure != null);
    }
}
