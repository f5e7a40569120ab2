package dev.sprig.provision;

import dev.sprig.config.TaskContext;
import dev.sprig.host.Child;
import dev.sprig.host.Environment;
import dev.sprig.host.Host;
import dev.sprig.host.Launch;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.ShellWords;
import dev.sprig.provision.generate.DotSprig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** An editor, as a command that may carry its own arguments. */
public record Editor(String command) {
    private static final List<String> READ_WORKSPACES =
            List.of("code", "code-insiders", "codium", "cursor", "windsurf");
    private static final List<String> JETBRAINS = List.of(
            "idea", "webstorm", "pycharm", "goland", "phpstorm", "rubymine", "clion", "rider", "rustrover", "studio");

    /** The one that was named, else $VISUAL, else the first that is installed, else $EDITOR. */
    public static Editor choose(Host host, Optional<String> named) {
        Optional<String> command = named.map(name -> name.equals("vscode") ? "code" : name)
                .flatMap(name -> name.equals("jetbrains")
                        ? firstInstalled(host, JETBRAINS).or(() -> Optional.of("idea"))
                        : Optional.of(name))
                .or(() -> Optional.ofNullable(host.env().get("VISUAL")))
                .or(() -> firstInstalled(host, List.of("code", "cursor", "zed")))
                .or(() -> firstInstalled(host, JETBRAINS))
                .or(() -> Optional.ofNullable(host.env().get("EDITOR")));
        Editor editor = new Editor(command.orElseThrow(() -> SprigException.usage(
                "no-editor",
                "found no editor",
                "Name one with --editor, with `editor` in the configuration, or in $VISUAL.")));
        if (!editor.command.matches("(?s).*[\"'\\\\$=].*") && !editor.isWholePath(host)) {
            Child.locate(host.env(), host.cwd(), editor.firstWord());
        }
        return editor;
    }

    private static Optional<String> firstInstalled(Host host, List<String> programs) {
        return programs.stream()
                .filter(program -> host.env().which(program, host.cwd()).isPresent())
                .findFirst();
    }

    public Launch launch(Host host, TaskContext task, Environment env) {
        Path workspace = DotSprig.workspaceFile(task);
        Path target = READ_WORKSPACES.contains(program(host)) && Files.exists(workspace) ? workspace : task.worktree();
        // As in git, the command is shell text and the path an argument to it.
        String script = "exec " + (isWholePath(host) ? ShellWords.quote(command) : command) + " \"$@\"";
        return new Launch(List.of("/bin/sh", "-c", script, "editor", target.toString()), task.worktree(), env);
    }

    /** Whether its command would keep the terminal until the window closes. */
    public boolean blocksWithoutUsingTerminal(Host host) {
        return JETBRAINS.contains(program(host).replaceFirst("\\.sh$", ""));
    }

    private String program(Host host) {
        String program = isWholePath(host) ? command : firstWord();
        return program.substring(program.lastIndexOf('/') + 1);
    }

    private boolean isWholePath(Host host) {
        return command.startsWith("/") && host.env().which(command, host.cwd()).isPresent();
    }

    private String firstWord() {
        return command.strip().split("\\s+")[0];
    }
}
