package dev.sprig.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.host.Json;
import dev.sprig.host.ShellWords;
import dev.sprig.host.Wording;
import dev.sprig.task.BranchTrash;
import dev.sprig.task.Restoration;
import dev.sprig.task.Task;
import dev.sprig.task.Trash;
import dev.sprig.task.TrashEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

final class RestoreCommand extends Command {
    private final Argument name =
            syntax.optional("NAME", "A removed task, or an id from the list. Without it, list the trash.");

    @Override
    Result run(Call call) {
        Trash trash = new Trash(call.project());
        if (!name.isSet()) {
            return list(call, trash.entries());
        }
        TrashEntry entry = trash.find(name.required());
        if (entry.isBranch()) {
            return call.perform(
                    new BranchTrash(call.project()).restoration(entry),
                    () -> Result.of(json(entry), "Restored the branch " + entry.name()));
        }
        Restoration restoration = new Restoration(call.tasks(), entry);
        return call.perform(restoration.plan(), () -> {
            Task task = restoration.task();
            if (!entry.dropped().isEmpty()) {
                call.note("Not kept: " + String.join(", ", entry.dropped()) + ". Rebuild with `sprig setup "
                        + ShellWords.quote(task.name()) + "`.");
            }
            return Result.of(TaskJson.of(call.tasks(), task), "Restored " + task.name() + " at " + task.path());
        });
    }

    private static Result list(Call call, List<TrashEntry> entries) {
        ObjectNode json = Json.object();
        ArrayNode rows = json.putArray("trash");
        Table table = new Table("NAME", "BRANCH", "REMOVED", "KEPT FOR", "ID");
        Instant now = call.host().now();
        for (TrashEntry entry : entries) {
            rows.add(json(entry));
            table.row(
                    entry.name(),
                    entry.isBranch()
                            ? "(branch only)"
                            : entry.name().equals(entry.branch())
                                    ? ""
                                    : requireNonNullElse(entry.branch(), "(detached)"),
                    Wording.age(Duration.between(entry.removed(), now)) + " ago",
                    Wording.age(Duration.between(now, entry.expires())),
                    entry.id());
        }
        return Result.of(json, entries.isEmpty() ? "The trash is empty." : call.render(table));
    }

    static ObjectNode json(TrashEntry entry) {
        return Json.object()
                .put("name", entry.name())
                .put("id", entry.id())
                .put("branch", entry.branch())
                .put("path", entry.path().toString())
                .put("removed", entry.removed().toString())
                .put("expires", entry.expires().toString())
                .set("dropped", Json.array(entry.dropped()));
    }
}
