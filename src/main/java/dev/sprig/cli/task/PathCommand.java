package dev.sprig.cli.task;

import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.host.text.Json;
import dev.sprig.task.Task;

public final class PathCommand extends Command {
    private final Argument name = syntax.task();

    @Override
    public Result run(Invocation call) {
        Task task = call.lookup().loose(name.value()).present();
        return Result.of(
                        Json.object()
                                .put("name", task.name())
                                .put("path", task.path().toString()),
                        task.path().toString())
                .forScripts();
    }
}
