package dev.sprig.task.trash;

import dev.sprig.host.Plan;
import dev.sprig.host.error.SprigException;
import dev.sprig.task.Task;
import dev.sprig.task.event.LifecycleJobs;
import java.util.List;

/** A task that may go, as checks have shown, and its way into the trash. */
public interface Removal {
    /**
     * The flags of {@code remove}.
     *
     * @param merged the commits that the caller knows to be merged
     * @param repos the only repositories to drop from a workspace's task; empty for the whole task
     */
    record Options(boolean force, boolean deleteBranch, List<String> merged, List<String> repos) {
        public Options(boolean force, boolean deleteBranch) {
            this(force, deleteBranch, List.of(), List.of());
        }
    }

    static Removal of(LifecycleJobs lifecycle, Task task, Options options) {
        if (lifecycle.opened().project().isWorkspace()) {
            return new FolderRemoval(lifecycle, task, options);
        } else if (!options.repos().isEmpty()) {
            throw SprigException.usage("usage", "--repo needs a workspace", "Leave it out.");
        }
        return new PartRemoval(lifecycle, task, options);
    }

    /** Waits for its turn, checks the task as it is then, and removes it. */
    static Removal perform(LifecycleJobs lifecycle, Task task, Options options) {
        return lifecycle.opened().tasks().inTurn(task, () -> {
            Removal removal = of(lifecycle, lifecycle.opened().tasks().reload(task), options);
            removal.plan().run();
            return removal;
        });
    }

    Plan plan();

    Task task();

    TrashEntry entry();

    boolean deletesBranch();
}
