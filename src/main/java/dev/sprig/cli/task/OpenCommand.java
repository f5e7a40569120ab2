package dev.sprig.cli.task;

import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Call;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.view.Picker;
import dev.sprig.cli.view.TaskJson;
import dev.sprig.config.Config;
import dev.sprig.host.Environment;
import dev.sprig.host.Launch;
import dev.sprig.provision.Editor;
import dev.sprig.task.Task;
import dev.sprig.task.Tasks;
import dev.sprig.task.event.Lifecycle;
import dev.sprig.task.setup.Setup;
import java.util.List;
import java.util.Optional;

public final class OpenCommand extends Command {
    private final Argument name = syntax.task();
    private final Argument editor = syntax.option(
            "--editor",
            "E",
            "code, cursor, zed, idea or any command. Default: `editor` in the configuration, else $VISUAL.");

    @Override
    public Result run(Call call) {
        Task task = Tasks.present(Picker.task(call, name, "Open:"));
        Editor chosen = editor(call, editor.optional());
        if (call.isDryRun()) {
            return Result.planned(List.of("open " + task.path() + " with " + chosen.command()));
        }
        return new Result(
                TaskJson.of(call.tasks(), task), "", open(call, chosen, task).status());
    }

    static Editor editor(Call call, Optional<String> named) {
        Config config = call.tasks().config();
        if (named.isEmpty()) {
            call.tasks().trust().require(config.under("editor"));
        }
        return Editor.choose(call.host(), named.or(() -> config.text("editor")));
    }

    static Result open(Call call, Editor editor, Task task) {
        Tasks tasks = call.tasks();
        Environment env = tasks.environment(task);
        if (!task.main()) {
            new Setup(new Lifecycle(tasks, false)).writeBrief(task);
        }
        Launch launch = editor.launch(call.host(), tasks.context(task), env);
        if (editor.blocksWithoutUsingTerminal(call.host())) {
            call.host().child(launch.dir(), launch.argv()).env(launch.env()).detach();
            return Result.printed(0);
        }
        return call.handOver(launch);
    }
}
