package dev.sprig.cli.task;

import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.task.Task;
import java.nio.file.Path;

public final class PathCommand extends Command {
    private final Arg<String> name = syntax.task();

    @Override
    public Result run(Invocation call) {
        Task task = call.lookup().loose(name.value()).present();
        record Found(String name, Path path) {}
        return Result.of(new Found(task.name(), task.path()), task.path().toString())
                .forScripts();
    }
}
