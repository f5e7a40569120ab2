package dev.sprig.cli.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.agent.batch.AgentBatch;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.term.Table;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.Json;
import dev.sprig.host.text.ShellWords;
import dev.sprig.host.text.Wording;
import dev.sprig.task.AgentRecord;
import dev.sprig.task.Usage;
import dev.sprig.task.status.BranchStanding;
import dev.sprig.task.status.TaskStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** The table by which one chooses among runs. */
public final class RunTable {
    private RunTable() {}

    /** It fails unless every agent is done, or with {@code justStarted} has not failed yet. */
    public static Result of(Invocation call, List<AgentBatch.Entry> entries, boolean justStarted) {
        ObjectNode json = Json.object();
        ArrayNode rows = json.putArray("tasks");
        Table table = new Table("TASK", "AGENT", "STATE", "GATES", "LINES", "TIME", "TOKENS", "COST", "NOTE")
                .expendable("TOKENS", "NOTE", "AGENT")
                .shrinkable("NOTE")
                .style(call.colours()::red, "failed")
                .style(call.colours()::green, "done", "passed")
                .style(call.colours()::yellow, "waiting", "stopped");
        Iterator<TaskStatus> summaries = TaskStatus.of(
                        call.opened(),
                        entries.stream()
                                .map(AgentBatch.Entry::task)
                                .filter(Objects::nonNull)
                                .toList())
                .iterator();
        List<SprigException> failures = new ArrayList<>();
        List<String> unsuccessful = new ArrayList<>();
        for (AgentBatch.Entry entry : entries) {
            TaskStatus summary = entry.task() == null ? null : summaries.next();
            AgentRecord agent = summary == null ? null : summary.task().record().agent();
            ObjectNode row = summary == null
                    ? rows.addObject().put("name", entry.name())
                    : rows.addObject().setAll(TaskJson.of(call.opened(), summary, null));
            row.put("skipped", entry.skipped());
            SprigException failure = entry.failure();
            if (failure != null) {
                row.set("error", failure.toJson());
                failures.add(failure.about(entry.name()));
            }
            if (summary == null || agent == null) {
                table.row(
                        entry.name(),
                        "",
                        failure != null ? "failed" : "done",
                        "",
                        "",
                        "",
                        "",
                        "",
                        entry.skipped() ? "done before" : "");
                continue;
            }
            AgentRecord.State state = agent.state();
            if (state != AgentRecord.State.DONE && !(justStarted && state.isLive())) {
                unsuccessful.add(entry.name());
            }
            Usage usage = agent.usage();
            table.row(
                    entry.name(),
                    agent.name(),
                    state.key(),
                    agent.end().gates(),
                    TaskTable.lines(summary.lines()),
                    time(call, agent),
                    usage.equals(Usage.NONE) ? "" : String.valueOf(usage.input() + usage.output()),
                    cost(usage),
                    entry.skipped() ? "done before" : note(summary, agent));
        }
        call.terminal().print(call.render(table));
        if (!unsuccessful.isEmpty()) {
            failures.add(SprigException.failed(
                    "agent-failed",
                    "not done: " + Wording.some(unsuccessful),
                    "See `sprig "
                            + (entries.stream()
                                            .map(AgentBatch.Entry::task)
                                            .filter(Objects::nonNull)
                                            .map(task -> task.record().agent())
                                            .allMatch(agent -> agent == null
                                                    || agent.start().headless())
                                    ? "logs "
                                    : "status ")
                            + ShellWords.quote(unsuccessful.get(0)) + "`."));
        }
        failures.forEach(call.terminal().messages()::error);
        failures.stream().findFirst().ifPresent(first -> json.set("error", first.toJson()));
        return Result.of(json, "").failedIf(!failures.isEmpty());
    }

    private static String note(TaskStatus summary, AgentRecord agent) {
        boolean dirty = summary.parts().stream().anyMatch(TaskStatus.Part::isDirty);
        if (!agent.end().error().isEmpty() || agent.state().isLive()) {
            return agent.end().error().lines().findFirst().orElse("");
        }
        return dirty ? "not all committed" : summary.state() == BranchStanding.State.FRESH ? "changed nothing" : "";
    }

    public static String time(Invocation call, AgentRecord agent) {
        Duration time = agent.time(call.host().now());
        return time.isZero() ? "" : Wording.time(time);
    }

    public static String cost(Usage usage) {
        return usage.cost() <= 0
                ? ""
                : String.format(Locale.ROOT, usage.cost() < 0.1 ? "$%.3f" : "$%.2f", usage.cost());
    }
}
