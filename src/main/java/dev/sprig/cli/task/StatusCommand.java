package dev.sprig.cli.task;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.view.RunTable;
import dev.sprig.cli.view.TaskJson;
import dev.sprig.cli.view.TaskTable;
import dev.sprig.git.Status;
import dev.sprig.git.merge.Comparison;
import dev.sprig.git.merge.LineCount;
import dev.sprig.host.text.ShellWords;
import dev.sprig.task.AgentRecord;
import dev.sprig.task.Task;
import dev.sprig.task.TaskMember;
import dev.sprig.task.status.TaskStatus;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

public final class StatusCommand extends Command {
    private static final int LISTED = 50;

    private final Argument name = syntax.task();

    @Override
    public Result run(Invocation call) {
        TaskStatus summary = TaskStatus.of(call.opened(), call.lookup().loose(name.value()));
        Task task = summary.task();
        ObjectNode json = TaskJson.of(call.opened(), summary, null);
        AgentRecord agent = task.record().agent();
        StringBuilder text = new StringBuilder(task.name() + ": " + TaskTable.state(summary) + "\n");
        fact(text, "Path", call.shown(task.path()));
        fact(text, "Ports", TaskTable.ports(task));
        fact(
                text,
                "Agent",
                agent == null
                        ? ""
                        : (agent.name() + ", " + agent.state().key() + " " + RunTable.time(call, agent) + " "
                                        + RunTable.cost(agent.usage()))
                                .strip());
        fact(
                text,
                "Error",
                agent == null ? "" : agent.end().error().lines().findFirst().orElse(""));
        fact(
                text,
                "Fork",
                task.record().unconfirmed()
                        ? "not confirmed; see `sprig trust " + ShellWords.quote(task.name()) + "`"
                        : "");
        for (int i = 0; i < summary.parts().size(); i++) {
            TaskStatus.Part part = summary.parts().get(i);
            text.append(summary.parts().size() > 1 ? "\n" + part.member().repo() + "\n" : "");
            describe(part, text);
            files(part, ((ObjectNode) json.path("worktrees").path(i)).putArray("files"), text);
        }
        return Result.of(json, text.toString());
    }

    private static void describe(TaskStatus.Part part, StringBuilder text) {
        TaskMember member = part.member();
        Comparison comparison = part.progress().comparison();
        fact(
                text,
                "Branch",
                requireNonNullElse(member.task().branch(), "none")
                        + member.worktree()
                                .operation()
                                .map(what -> ", in the middle of a " + what)
                                .orElse(""));
        fact(
                text,
                "Base",
                member.opened().branches().baseName(member.task()) + ": " + comparison.ahead() + " ahead, "
                        + comparison.behind()
                        + " behind"
                        + (part.progress().isMerged()
                                ? ", merged (" + part.progress().merged() + ")"
                                : ""));
        fact(text, "Lines", TaskTable.lines(part.lines()));
        fact(text, "Commit", comparison.ahead() > 0 || part.progress().isMerged() ? comparison.subject() : "");
        fact(text, "Conflicts", String.join(", ", comparison.conflicts()));
    }

    private static void files(TaskStatus.Part part, ArrayNode rows, StringBuilder text) {
        Map<String, String> states = new TreeMap<>();
        Status status = part.status();
        String fork = part.progress().comparison().fork();
        Map<String, LineCount> counts = new HashMap<>();
        if (status != null) {
            (fork == null
                            ? List.<LineCount>of()
                            : LineCount.onDisk(part.member().git(), fork, status))
                    .forEach(count -> counts.put(count.path(), count));
            counts.keySet().forEach(path -> states.put(path, "committed"));
            status.untracked().forEach(path -> states.put(path, "untracked"));
            status.changes()
                    .forEach(change -> states.put(
                            change.path(),
                            change.conflicted()
                                    ? "conflicted"
                                    : change.staged() == '.'
                                            ? "unstaged"
                                            : change.unstaged() == '.' ? "staged" : "partly-staged"));
        }
        text.append(states.isEmpty() ? "" : "\n");
        int width = states.keySet().stream()
                .limit(LISTED)
                .mapToInt(String::length)
                .filter(length -> length < 50)
                .max()
                .orElse(1);
        states.forEach((path, state) -> {
            LineCount count = counts.getOrDefault(path, new LineCount(path, path, 0, 0));
            rows.add(TaskJson.of(count).put("state", state));
            if (rows.size() <= LISTED) {
                text.append(String.format(
                                        "  %-14s%-" + width + "s  %s",
                                        state,
                                        path,
                                        TaskTable.lines(LineCount.Total.of(List.of(count))))
                                .stripTrailing()
                        + "\n");
            }
        });
        text.append(
                states.size() > LISTED ? "  and " + (states.size() - LISTED) + " more; see `sprig diff --stat`\n" : "");
    }

    private static void fact(StringBuilder text, String label, String value) {
        text.append(value.isEmpty() ? "" : String.format("  %-11s%s\n", label, value));
    }
}
