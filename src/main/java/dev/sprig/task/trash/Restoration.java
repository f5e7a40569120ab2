package dev.sprig.task.trash;

import dev.sprig.host.Plan;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;

/** A task's way back from the trash. It overwrites nothing, and moves no branch. */
public interface Restoration {
    static Restoration of(OpenProject opened, TrashEntry entry) {
        return opened.project().isWorkspace()
                ? new FolderRestoration(opened, entry)
                : new PartRestoration(opened, entry);
    }

    Plan plan();

    /** The task, once the plan has run. */
    Task task();
}
