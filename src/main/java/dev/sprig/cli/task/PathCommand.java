package dev.sprig.cli.task;

import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Call;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Result;
import dev.sprig.host.text.Json;
import dev.sprig.task.Task;
import dev.sprig.task.Tasks;

public final class PathCommand extends Command {
    private final Argument name = syntax.task();

    @Override
    public Result run(Call call) {
        Task task = Tasks.present(call.lookup().loose(name.value()));
        return Result.of(
                        Json.object()
                                .put("name", task.name())
                                .put("path", task.path().toString()),
                        task.path().toString())
                .forScripts();
    }
}
