package dev.sprig.task.status;

import dev.sprig.git.Git;
import dev.sprig.git.History;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a task is measured against.
 *
 * @param tips the base's local and remote commits, the one to build on first; none if there is no such branch
 * @param landedUpTo the task's last commit whose changes the base has in another form, such as squashed
 */
public record Baseline(
        String name, List<String> tips, @Nullable String landedUpTo) {
    /** Where a worktree's own changes begin. */
    public String fork(Git git, @Nullable String head) {
        History history = new History(git);
        String fork =
                landedUpTo != null ? landedUpTo : head == null || tips.isEmpty() ? head : history.mergeBase(head, tips);
        return fork == null ? history.emptyTree() : fork;
    }
}
