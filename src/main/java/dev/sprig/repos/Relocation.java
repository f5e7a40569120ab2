package dev.sprig.repos;

import dev.sprig.git.checkout.Links;
import dev.sprig.hook.install.Shims;
import dev.sprig.project.Workspace;
import dev.sprig.task.PlacedLinks;
import dev.sprig.task.Task;
import dev.sprig.task.TaskLease;
import dev.sprig.task.Tasks;
import java.io.IOException;
import java.nio.file.Path;

/** After a project or its worktrees were moved, mends what named the old places. */
public record Relocation(Tasks tasks) {
    public void join(Task task, Path folder) {
        if (tasks.project().isWorkspace()) {
            Workspace.link(task.worktree().gitDir(), folder);
        } else {
            Links.join(tasks.project().git(folder), task.worktree().gitDir());
        }
    }

    /** Everything but the worktrees themselves. */
    public void mend(Path launcher) throws IOException {
        Shims shims = new Shims(tasks.project());
        if (shims.areStale()) {
            shims.install(launcher);
        }
        for (Task task : tasks.all()) {
            if (needsMending(task)) {
                mend(task);
            }
        }
    }

    public boolean needsMending(Task task) {
        return !task.main()
                && !task.worktree().isMissing()
                && (!new TaskLease(tasks, task).isHeld()
                        || !new PlacedLinks(tasks, task).broken().isEmpty());
    }

    public void mend(Task task) throws IOException {
        new TaskLease(tasks, task).renew(false);
        new PlacedLinks(tasks, task).mend();
    }
}
