package dev.sprig.cli;

import dev.sprig.host.Json;
import dev.sprig.task.Tasks;
import java.nio.file.Path;

public final class CdCommand extends Command {
    private final Argument name =
            syntax.optional("TASK", "A name, or part of one. Default: pick one, or else the main checkout.");

    @Override
    public Result run(Call call) {
        Path folder = name.isSet() || Picker.isPossible(call)
                ? Tasks.present(Picker.task(call, name, "Go to:")).path()
                : call.project().home();
        return Result.of(
                        Json.object().put("path", folder.toString()),
                        call.changeFolder(folder) ? "" : folder.toString())
                .forScripts();
    }
}
