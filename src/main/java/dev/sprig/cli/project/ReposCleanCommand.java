package dev.sprig.cli.project;

import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.ProjectLocator;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.shared.Cleaning;
import dev.sprig.ship.Cleanup;

public final class ReposCleanCommand extends Command {
    private final Arg<Boolean> remote = syntax.flag("--remote", "Delete the merged branches on their remotes too.");
    private final Arg<Boolean> noHooks = syntax.noHooks();

    @Override
    public Result run(Invocation call) {
        ProjectLocator here = call.locator().orFolder();
        Cleanup.Options options = new Cleanup.Options(false, null, true, remote.isSet(), !noHooks.isSet());
        return Cleaning.clean(call, here, here.withRepositories(), options);
    }
}
