package dev.sprig.cli.view;

import static java.util.Objects.requireNonNullElse;

import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.term.Colours;
import dev.sprig.cli.term.Markup;
import dev.sprig.cli.term.Printer;
import dev.sprig.git.Git;
import dev.sprig.git.GitConfig;
import dev.sprig.host.Environment;
import dev.sprig.host.file.OwnFiles;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;

/** Shows a patch in git's pager. Git itself would send the files' control characters to the terminal. */
public record Pager(Invocation call, Git git) {
    public void show(String patch) {
        if (patch.isEmpty()) {
            return;
        }
        ByteArrayOutputStream page = new ByteArrayOutputStream();
        Printer printer = new Printer(page, true, call.terminal().censor());
        for (String line : patch.split("\n")) {
            printer.print(painted(line) + "\n");
        }
        Environment env = call.host().env();
        Path file = OwnFiles.scratchName(env.tempDir());
        try {
            OwnFiles.write(file, page.toByteArray(), OwnFiles.PRIVATE);
            String pager = GitConfig.pager(git);
            if (env.which(pager.split(" ")[0], git.dir()).isEmpty() && pager.matches("less|pager")) {
                pager = "cat";
            }
            call.host()
                    .child(call.host().cwd(), List.of("/bin/sh", "-c", "exec <\"$0\"; " + pager, file.toString()))
                    .env(env.with("LESS", requireNonNullElse(env.get("LESS"), "FRX")))
                    .inherit();
        } finally {
            OwnFiles.deleteScratch(file);
        }
    }

    private String painted(String line) {
        Colours colours = call.colours();

        String text = Markup.forReview(line.endsWith("\r") ? line.substring(0, line.length() - 1) : line);
        if (line.startsWith("diff --git ") || line.startsWith("@@")) {
            return colours.bold(text);
        }
        return line.startsWith("+") ? colours.green(text) : line.startsWith("-") ? colours.red(text) : text;
    }
}
