package dev.sprig.cli.project;

import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.shared.Cleaning;
import dev.sprig.ship.Cleanup;
import dev.sprig.task.OpenProject;
import java.util.List;
import java.util.stream.Stream;

public final class ReposCleanCommand extends Command {
    private final Arg<Boolean> remote = syntax.flag("--remote", "Delete the merged branches on their remotes too.");
    private final Arg<Boolean> noHooks = syntax.noHooks();

    @Override
    public Result run(Invocation call) {
        OpenProject opened = call.locator().orFolder().opened();
        List<OpenProject> projects = Stream.concat(Stream.of(opened), opened.repositories().stream())
                .distinct()
                .toList();
        return Cleaning.clean(call, projects, new Cleanup.Options(false, null, true, remote.isSet(), !noHooks.isSet()));
    }
}
