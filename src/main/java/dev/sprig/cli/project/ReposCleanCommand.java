package dev.sprig.cli.project;

import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.task.CleanCommand;
import dev.sprig.cli.task.CreationOptions;
import dev.sprig.ship.Cleanup;
import dev.sprig.task.OpenProject;
import java.util.stream.Stream;

public final class ReposCleanCommand extends Command {
    private final Argument remote = syntax.flag("--remote", "Delete the merged branches on their remotes too.");
    private final Argument noHooks = CreationOptions.noHooks(syntax);

    @Override
    public Result run(Invocation call) {
        OpenProject opened = call.inFolder().opened();
        return CleanCommand.clean(
                call,
                Stream.concat(Stream.of(opened), opened.repositories().stream())
                        .distinct()
                        .toList(),
                new Cleanup.Options(false, null, true, remote.isSet(), !noHooks.isSet()));
    }
}
