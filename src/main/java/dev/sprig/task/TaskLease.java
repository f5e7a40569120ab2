package dev.sprig.task;

import static java.util.Objects.requireNonNull;

import dev.sprig.config.trust.Trust;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.text.ShellWords;
import dev.sprig.project.Discovery;
import dev.sprig.project.Workspace;
import dev.sprig.provision.Lease;
import dev.sprig.provision.Leases;
import java.nio.file.Path;
import java.util.List;

/** A task's hold on its slot and ports. Those of a workspace's task are held by its folder, and its worktrees have a copy. */
public record TaskLease(OpenProject opened, Task task) {
    public boolean isHeld() {
        int slot = task.record().lease().slot();
        return slot == 0
                || Workspace.isMember(task.path())
                || new Leases(opened.host())
                        .holds(TaskStore.marker(task.worktree().gitDir()), slot);
    }

    /** Leases the ports that the task had, or others where those are taken now. */
    public void renew(boolean needsSetup) {
        Lease old = task.record().lease();
        if (old.slot() == 0) {
            return;
        }
        Lease lease = acquire(List.copyOf(old.ports().keySet()), old);
        boolean moved = !lease.ports().equals(old.ports());
        opened.store().setLease(task, lease, task.record().ready() && !needsSetup && !moved);
        if (moved && !Workspace.isMember(task.path())) {
            opened.host()
                    .reporter()
                    .warn("another task has its ports now; `sprig setup " + ShellWords.quote(task.name())
                            + "` writes the new ones into its files");
        }
    }

    public Lease acquire(List<String> ports, Lease earlier) {
        Path folder = FileTree.parent(task.path());
        if (Workspace.ofTask(folder).isEmpty()) {
            return new Leases(opened.host())
                    .acquire(TaskStore.marker(task.worktree().gitDir()), ports, earlier);
        }
        OpenProject workspace = opened.outer()
                .orElseGet(() -> new OpenProject(Discovery.find(opened.host().in(folder)), Trust.Prompt.NEVER));
        return workspace
                .tasks()
                .of(workspace
                        .project()
                        .worktree(requireNonNull(Workspace.registrationOf(folder)))
                        .orElseThrow())
                .record()
                .lease();
    }
}
