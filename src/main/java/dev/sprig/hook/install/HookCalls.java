package dev.sprig.hook.install;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprig.config.Event;
import dev.sprig.git.Git;
import dev.sprig.host.ProcessResult;
import dev.sprig.host.error.SprigException;
import dev.sprig.project.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Calls git's hooks where sprig does git's work. */
public record HookCalls(Project project) {
    /** Whether the event's hook would do nothing but look for sprig's jobs. */
    public boolean isOnlyOurs(Path checkout, Event event) {
        HooksFolder folder = new HooksFolder(project.host(), new Shims(project).folder(checkout));
        return HooksFolder.isShim(folder.hook(event))
                && !folder.chains(event)
                && !Files.exists(project.commonDir().resolve("lfs"));
    }

    /** Runs git's hook for an event that is over, as git would have. A failure is a warning. */
    public void fire(Git git, Event event, List<String> arguments) {
        fire(git, event, arguments, "");
    }

    public void fire(Git git, Event event, List<String> arguments, String stdin) {
        if (!passes(git, event, arguments, stdin)) {
            project.host().reporter().warn("git's " + event.key() + " hook failed");
        }
    }

    /** Runs git's hook for something that sprig is about to do in git's place. */
    public void require(Git git, Event event, List<String> arguments) {
        if (!passes(git, event, arguments, "")) {
            throw SprigException.failed(
                    "job-failed",
                    "git's " + event.key() + " hook failed",
                    "Nothing was changed. Fix what is reported above.");
        }
    }

    /** Before version 2.40, {@code git hook run} cannot pass input on. */
    private boolean passes(Git git, Event event, List<String> arguments, String stdin) {
        Path hook = new Shims(project).folder(git.dir()).resolve(event.key());
        if (!Files.isExecutable(hook) || git.isHeld()) {
            return true;
        }
        List<String> argv = new ArrayList<>(
                stdin.isEmpty()
                        ? List.of("git", "hook", "run", "--ignore-missing", event.key(), "--")
                        : List.of("/bin/sh", "-c", "exec \"$@\" >&2", "sh", hook.toString()));
        argv.addAll(arguments);
        ProcessResult outcome = git.host()
                .child(git.dir(), argv)
                .input(stdin.getBytes(UTF_8))
                .stoppable(null)
                .capture();
        if (!outcome.stderr().isEmpty()) {
            project.host().reporter().note(outcome.stderr());
        }
        return outcome.ok();
    }
}
