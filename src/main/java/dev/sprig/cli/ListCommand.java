package dev.sprig.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.git.Status;
import dev.sprig.host.Json;
import dev.sprig.host.Wording;
import dev.sprig.task.AgentRecord;
import dev.sprig.task.Summary;

final class ListCommand extends Command {
    @Override
    Result run(Call call) {
        ObjectNode json = Json.object();
        ArrayNode rows = json.putArray("tasks");
        Table table = new Table("TASK", "STATE", "AGENT", "CHANGES", "AHEAD", "BEHIND", "PATH");
        for (Summary summary : Summary.of(call.tasks(), call.tasks().all())) {
            rows.add(TaskJson.of(call.tasks(), summary));
            AgentRecord agent = summary.task().record().agent();
            Status status = summary.status();
            table.row(
                    summary.task().name(),
                    summary.progress().state().key(),
                    agent == null ? "" : agent.name() + " " + agent.state().key(),
                    status == null || status.isClean()
                            ? ""
                            : Wording.count(status.paths().size(), "file"),
                    String.valueOf(summary.progress().ahead()),
                    String.valueOf(summary.progress().behind()),
                    call.shown(summary.task().path()));
        }
        return Result.of(json, call.render(table));
    }
}
