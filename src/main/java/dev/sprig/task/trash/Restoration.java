package dev.sprig.task.trash;

import dev.sprig.host.Plan;
import dev.sprig.task.Task;
import dev.sprig.task.Tasks;

/** A task's way back from the trash. It overwrites nothing, and moves no branch. */
public interface Restoration {
    static Restoration of(Tasks tasks, TrashEntry entry) {
        return tasks.project().isWorkspace()
                ? new FolderRestoration(tasks, entry)
                : new WorktreeRestoration(tasks, entry);
    }

    Plan plan();

    /** The task, once the plan has run. */
    Task task();
}
