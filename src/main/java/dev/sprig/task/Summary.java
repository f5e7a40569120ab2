package dev.sprig.task;

import dev.sprig.git.Branches;
import dev.sprig.git.Status;
import dev.sprig.host.Background;
import dev.sprig.host.SprigException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A task as {@code list} shows it. {@code status} is null if its folder is gone or git cannot read it. */
public record Summary(
        Task task, String base, Progress progress, @Nullable Status status) {
    public static List<Summary> of(Tasks tasks, List<Task> selected) {
        Branches branches = new Branches(tasks.project().git());
        return Background.map(
                selected,
                Runtime.getRuntime().availableProcessors() + 1,
                task -> new Summary(
                        task, tasks.baseName(task), Progress.of(tasks, branches, task), status(tasks, task)));
    }

    private static @Nullable Status status(Tasks tasks, Task task) {
        if (task.worktree().isMissing()) {
            return null;
        }
        if (!task.worktree().isLinkedBack()) {
            tasks.host()
                    .reporter()
                    .warn(task.path() + " no longer belongs to this repository; see `git worktree repair`");
            return null;
        }
        try {
            return Status.of(tasks.project().git(task.path()));
        } catch (SprigException e) {
            tasks.host().reporter().warn(e.getMessage());
            return null;
        }
    }
}
