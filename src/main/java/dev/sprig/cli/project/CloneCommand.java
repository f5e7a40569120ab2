package dev.sprig.cli.project;

import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.project.Project;
import dev.sprig.repos.BareClone;
import java.nio.file.Path;

public final class CloneCommand extends Command {
    private final Arg<String> url = syntax.required("URL", "As for git clone.");
    private final Arg<String> dir = syntax.optional("DIR", "Default: the repository's name.");

    @Override
    public Result run(Invocation call) {
        BareClone clone = new BareClone(call.host(), url.required(), dir.value());
        return call.perform(clone.plan(), () -> {
            record Cloned(Path root, Path path) {}
            Project project = clone.project();
            Path home = project.home();
            return Result.of(new Cloned(project.root(), home), home.toString()).forScripts();
        });
    }
}
