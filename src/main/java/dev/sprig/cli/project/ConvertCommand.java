package dev.sprig.cli.project;

import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.host.file.FileTree;
import dev.sprig.repos.BareConversion;
import java.nio.file.Path;

public final class ConvertCommand extends Command {
    @Override
    public Result run(Invocation call) {
        BareConversion conversion = BareConversion.interrupted(call.host())
                .orElseGet(() -> BareConversion.of(call.locator().repository().opened()));
        Path root = FileTree.parent(conversion.checkout());
        return call.perform(conversion.plan(call.launcher().path()), () -> {
            call.shell().follow(conversion.checkout());
            record Converted(Path root, Path path) {}
            return Result.of(
                    new Converted(root, conversion.checkout()),
                    "Converted. Your files are in " + conversion.checkout());
        });
    }
}
