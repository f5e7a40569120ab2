package dev.sprig.task;

import dev.sprig.git.Worktree;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.ShellWords;
import dev.sprig.project.Workspace;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A worktree, whoever made it, with sprig's record of it.
 *
 * @param main whether it is the main checkout or the default branch's worktree, which are never set up or removed
 * @param recorded whether sprig has a record of it
 */
public record Task(
        String name,
        String slug,
        Worktree worktree,
        boolean main,
        boolean recorded,
        TaskRecord record,
        @Nullable AgentStatus agent) {
    public Path path() {
        return worktree.path();
    }

    public @Nullable String branch() {
        return worktree.ownBranch();
    }

    /** The agent whose process runs, whatever its state. */
    public Optional<AgentStatus> liveAgent() {
        return Optional.ofNullable(agent).filter(AgentStatus::isRunning);
    }

    /** Fails unless its folder is there. */
    public Task present() {
        if (worktree.isMissing()) {
            throw SprigException.failed(
                    "missing",
                    "the folder of " + name + " is gone: " + path(),
                    "If you moved it, run `sprig doctor --fix`. Otherwise "
                            + (Workspace.isMember(path())
                                    ? "`sprig doctor` names the next step."
                                    : "run `sprig remove " + ShellWords.quote(name) + "`."));
        }
        return this;
    }
}
