package dev.sprig.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.agent.RunRequest;
import dev.sprig.agent.RunResult;
import dev.sprig.git.History;
import dev.sprig.host.Json;
import dev.sprig.host.SprigException;
import dev.sprig.host.Wording;
import dev.sprig.task.Task;

/** Words how a headless run went. */
final class RunReport {
    private RunReport() {}

    static Result of(Call call, Task task, RunRequest request, RunResult run) {
        String agent = request.profile().name();
        ObjectNode json = TaskJson.of(call.tasks(), task)
                .put("message", run.message())
                .put("seconds", run.time().toMillis() / 1000.0)
                .put("log", run.log().toString());
        json.putObject("agent")
                .put("name", agent)
                .put("state", run.error() == null ? "done" : "failed")
                .put("session", run.session());
        ArrayNode commits = json.putArray("commits");
        run.commits()
                .forEach(commit -> commits.addObject().put("id", commit.id()).put("subject", commit.subject()));
        json.set("files", Json.array(run.files()));
        json.set("uncommitted", Json.array(run.uncommitted()));

        StringBuilder text = new StringBuilder(
                run.message().isEmpty() || run.message().equals(run.error()) ? "" : run.message() + "\n\n");
        text.append(agent + (run.error() == null ? " finished" : " failed") + " in " + task.name() + " after "
                + Wording.time(run.time()));
        text.append(run.files().isEmpty() && run.commits().isEmpty() ? " and changed nothing.\n" : ".\n");
        run.commits()
                .forEach(commit ->
                        text.append("  commit " + History.abbreviate(commit.id()) + " " + commit.subject() + "\n"));
        text.append(run.files().isEmpty() ? "" : "  changed: " + Wording.some(run.files()) + "\n");
        text.append(run.uncommitted().isEmpty() ? "" : "  not committed: " + Wording.some(run.uncommitted()) + "\n");
        if (run.error() != null) {
            SprigException failure =
                    SprigException.failed("agent-failed", agent + " failed: " + run.error(), "Its log is " + run.log());
            json.set("error", Result.describe(failure));
            call.terminal().messages().error(failure);
        }
        return Result.of(json, Colours.harmless(text.toString())).failedIf(run.error() != null);
    }
}
