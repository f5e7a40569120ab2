package dev.sprig.cli.project;

import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.host.template.Assets;
import java.util.List;

public final class ShellInitCommand extends Command {
    private static final List<String> SHELLS = List.of("bash", "zsh", "fish");

    private final Arg<String> shell = syntax.required("SHELL", "bash, zsh or fish.");

    @Override
    public Result run(Invocation call) {
        if (!SHELLS.contains(shell.required())) {
            throw usage("there is no support for the shell '" + shell.value() + "'", "Choose bash, zsh or fish.");
        }
        Assets assets = new Assets(call.host().env());
        String script = assets.get("templates/shell/" + (shell.required().equals("fish") ? "cd.fish" : "cd.sh"))
                + assets.get("templates/shell/complete." + shell.required());
        // Pasted into an interactive zsh, a comment would be a command.
        script = script.replaceAll("(?m)^#.*\n", "");
        record Code(String script) {}
        return Result.of(new Code(script), script).forScripts();
    }
}
