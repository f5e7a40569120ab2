package dev.sprig.cli.ship;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.view.Pager;
import dev.sprig.cli.view.TaskJson;
import dev.sprig.host.text.Json;
import dev.sprig.ship.TaskChanges;
import dev.sprig.task.Task;
import dev.sprig.task.TaskMember;
import java.util.List;

public final class DiffCommand extends Command {
    private final Argument name = syntax.task();
    private final Argument stat = syntax.flag("--stat", "Only the files, and how much each changed.");

    @Override
    public Result run(Invocation call) {
        Task task = call.lookup().loose(name.value());
        ObjectNode json = Json.object().put("name", task.name());
        ArrayNode files = json.putArray("files");
        StringBuilder patch = new StringBuilder();
        for (TaskMember member : call.opened().tasks().members(task)) {
            String folder = member.folderIn(task);
            try (TaskChanges changes = new TaskChanges(member)) {
                if (call.isJson()) {
                    changes.files()
                            .forEach(count -> files.add(TaskJson.of(count).put("repo", member.repo())));
                    patch.append(
                            stat.isSet()
                                    ? ""
                                    : member.git()
                                            .check(changes.plain(false, folder).capture(), List.of("diff"))
                                            .text());
                } else {
                    call.terminal()
                            .print(
                                    stat.isSet()
                                                    && !folder.isEmpty()
                                                    && !changes.files().isEmpty()
                                            ? folder
                                            : "");
                    show(call, member, changes, folder);
                }
            }
        }
        return Result.of(stat.isSet() ? json : json.put("patch", patch.toString()), "");
    }

    private void show(Invocation call, TaskMember member, TaskChanges changes, String folder) {
        if (call.terminal().hasKeyboard() && call.terminal().isTerminal('1')) {
            new Pager(call, member.git())
                    .show(member.git()
                            .check(changes.plain(stat.isSet(), folder).capture(), List.of("diff"))
                            .text());
        } else {
            member.git()
                    .check(
                            changes.plain(stat.isSet(), folder).stream(output ->
                                    output.transferTo(call.terminal().out().exact())),
                            List.of("diff"));
        }
    }
}
