package dev.sprig.cli.task;

import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.view.Picker;
import java.nio.file.Path;

public final class CdCommand extends Command {
    private final Arg<String> name =
            syntax.optional("TASK", "A name, or part of one. Default: pick one, or else the main checkout.");

    @Override
    public Result run(Invocation call) {
        Path folder = name.isSet() || Picker.isPossible(call)
                ? Picker.task(call, name, "Go to:").present().path()
                : call.project().home();
        record Folder(Path path) {}
        return Result.of(new Folder(folder), call.shell().goTo(folder) ? "" : folder.toString())
                .forScripts();
    }
}
