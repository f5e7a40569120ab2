package dev.sprig.cli.project;

import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.ProjectLocator;
import dev.sprig.cli.command.Result;
import dev.sprig.config.Config;
import dev.sprig.config.ConfigFiles;
import dev.sprig.host.Plan;
import dev.sprig.host.error.SprigException;
import dev.sprig.provision.generate.AgentsMd;
import java.nio.file.Path;

public final class AgentsMdCommand extends Command {
    private final Arg<Boolean> check =
            syntax.flag("--check", "Change nothing, and exit 1 if the block is out of date.");

    @Override
    public Result run(Invocation call) {
        ProjectLocator here = call.locator().repository();
        Path checkout = here.project().checkout();
        Config config = ConfigFiles.committed(checkout);
        here.opened().trust().require(config.under("templates", "agents-md"));
        AgentsMd block = new AgentsMd(here.project(), config, checkout);
        record Edited(Path path, boolean changed) {}
        Edited json = new Edited(block.file(), !block.isCurrent());
        if (block.isCurrent()) {
            return Result.of(json, block.file() + " is up to date.");
        } else if (check.isSet()) {
            throw SprigException.failed(
                    "out-of-date",
                    "sprig's block in " + block.file() + " is missing or out of date",
                    "Run `sprig agents-md`.");
        }
        return call.perform(
                new Plan(call.host()).add("write sprig's block in " + block.file(), block::write),
                () -> Result.of(json, "Updated " + block.file() + "."));
    }
}
