package dev.sprig.cli.task;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.term.Colours;
import dev.sprig.host.Async;
import dev.sprig.host.Child;
import dev.sprig.host.Environment;
import dev.sprig.host.Launch;
import dev.sprig.host.ProcessResult;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.Json;
import dev.sprig.host.text.ShellWords;
import dev.sprig.task.Task;
import dev.sprig.task.TaskMember;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

public final class ExecCommand extends Command {
    private record Ended(String repo, ProcessResult outcome) {}

    private final Argument name = syntax.task();
    private final Argument repos =
            syntax.options("--repo", "R", "1", "In a workspace, only in this repository. Default: in each.");
    private final Argument parallel = syntax.flag("--parallel", "In several repositories at once.");

    public ExecCommand() {
        syntax.trailing("The command follows --, as in: sprig exec fix-login -- npm test");
    }

    @Override
    public Result run(Invocation call) {
        if (call.trailing().isEmpty()) {
            throw SprigException.usage(
                    "usage",
                    "there is no command to run",
                    "Put it after --, as in `sprig exec fix-login -- npm test`.");
        }
        Task task = call.lookup().exact(name.value()).present();
        call.opened().held().requireConfirmed(task);
        Map<TaskMember, Environment> members = new LinkedHashMap<>();
        call.opened().tasks().members(task).stream()
                .filter(member -> !repos.isSet() || repos.list().contains(member.repo()))
                .forEach(member -> members.put(
                        member, member.opened().environment(member.task().present())));
        if (members.size() < Math.max(1, Set.copyOf(repos.list()).size())) {
            throw SprigException.usage(
                    "no-repo",
                    task.name() + " lacks a repository that was asked for",
                    "`sprig status` shows what it has.");
        } else if (call.isDryRun()) {
            return Result.planned(members.keySet().stream()
                    .map(member -> "run " + ShellWords.join(call.trailing()) + " in "
                            + member.task().path())
                    .toList());
        }
        List<TaskMember> all = List.copyOf(members.keySet());
        if (all.size() == 1 && !call.isJson()) {
            return call.handOver(
                    Launch.of(call.trailing(), all.get(0).task().path(), requireNonNull(members.get(all.get(0)))));
        }
        return report(
                call,
                Async.map(
                        all,
                        parallel.isSet() ? Math.max(8, Async.width()) : 1,
                        member -> new Ended(
                                member.repo(),
                                run(call, member, requireNonNull(members.get(member)), all.size() > 1))));
    }

    private ProcessResult run(Invocation call, TaskMember member, Environment env, boolean several) {
        call.host().cancellation().check();
        if (several && env.which(call.trailing().get(0), member.task().path()).isEmpty()) {
            return new ProcessResult(
                    127,
                    new byte[0],
                    "cannot find the program '" + call.trailing().get(0) + "'",
                    false);
        }
        Child child = call.host()
                .child(member.task().path(), call.trailing())
                .env(env)
                .stoppable(null);
        String heading = call.colours().bold("== " + member.repo());
        if (!call.isJson() && !parallel.isSet() && call.terminal().isDevice()) {
            call.terminal().print(heading);
            return child.inherit();
        }
        ProcessResult outcome = child.capture();
        if (!call.isJson()) {
            call.terminal().print(heading + "\n" + Colours.without(outcome.text() + outcome.stderr()));
        }
        return outcome;
    }

    private static Result report(Invocation call, List<Ended> all) {
        ObjectNode json = Json.object();
        ArrayNode rows = json.putArray("results");
        all.forEach(ended -> rows.addObject()
                .put("repo", ended.repo)
                .put("status", ended.outcome.status())
                .put("stdout", ended.outcome.text())
                .put("stderr", ended.outcome.stderr()));
        List<String> failed = all.stream()
                .filter(ended -> !ended.outcome.ok())
                .map(ended -> ended.repo + " (status " + ended.outcome.status() + ")")
                .toList();
        if (all.size() == 1 || failed.isEmpty()) {
            return new Result(json, "", all.get(0).outcome.status());
        }
        SprigException failure = SprigException.failed(
                "job-failed",
                "it failed in " + failed.size() + " of " + all.size() + " repositories: " + String.join(", ", failed),
                "Run it in one with --repo.");
        call.terminal().messages().error(failure);
        return new Result(json.set("error", failure.toJson()), "", 1);
    }
}
