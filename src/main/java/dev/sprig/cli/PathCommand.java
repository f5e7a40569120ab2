package dev.sprig.cli;

import dev.sprig.host.Json;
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
