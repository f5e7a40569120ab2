package dev.sprig.cli.task;

import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.view.Picker;
import dev.sprig.cli.view.TaskJson;
import dev.sprig.config.Config;
import dev.sprig.host.Environment;
import dev.sprig.host.Launch;
import dev.sprig.provision.Editor;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import dev.sprig.task.event.LifecycleJobs;
import dev.sprig.task.setup.Setup;
import java.util.List;
import java.util.Optional;

public final class OpenCommand extends Command {
    private final Arg<String> name = syntax.task();
    private final Arg<String> editor = syntax.option(
            "--editor",
            "E",
            "code, cursor, zed, idea or any command. Default: `editor` in the configuration, else $VISUAL.");

    @Override
    public Result run(Invocation call) {
        Task task = Picker.task(call, name, "Open:").present();
        Editor chosen = editor(call, editor.optional());
        if (call.isDryRun()) {
            return Result.planned(List.of("open " + task.path() + " with " + chosen.command()));
        }
        return Result.of(TaskJson.of(call.opened(), task), "")
                .withStatus(open(call, chosen, task).status());
    }

    static Editor editor(Invocation call, Optional<String> named) {
        Config config = call.opened().config();
        if (named.isEmpty()) {
            call.opened().trust().require(config.under("editor"));
        }
        return Editor.choose(call.host(), named.or(() -> config.text("editor")));
    }

    static Result open(Invocation call, Editor editor, Task task) {
        OpenProject opened = call.opened();
        Environment env = opened.environment(task);
        if (!task.main()) {
            new Setup(new LifecycleJobs(opened, false)).writeBrief(task);
        }
        Launch launch = editor.launch(call.host(), opened.context(task), env);
        if (editor.blocksWithoutUsingTerminal(call.host())) {
            call.host().child(launch.dir(), launch.argv()).env(launch.env()).detach();
            return Result.printed(0);
        }
        return call.handOver(launch);
    }
}
