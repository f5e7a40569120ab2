package dev.sprig.cli.task;

import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.view.TaskJson;
import dev.sprig.task.Task;
import dev.sprig.task.setup.Setup;

public final class SetupCommand extends Command {
    private final Arg<String> name = syntax.task();
    private final Arg<Boolean> noHooks = syntax.noHooks();

    @Override
    public Result run(Invocation call) {
        Task task = call.lookup().exact(name.value());
        return call.perform(
                new Setup(call.lifecycle(noHooks)).plan(task),
                () -> Result.of(
                        TaskJson.of(call.opened(), call.tasks().reload(task)),
                        task.name() + " is ready at " + task.path()));
    }
}
