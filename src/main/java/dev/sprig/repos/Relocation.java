package dev.sprig.repos;

import dev.sprig.git.Links;
import dev.sprig.git.Worktree;
import dev.sprig.hook.Shims;
import dev.sprig.host.FileTree;
import dev.sprig.project.Project;
import dev.sprig.project.Workspace;
import dev.sprig.task.PlacedLinks;
import dev.sprig.task.Task;
import dev.sprig.task.TaskLease;
import dev.sprig.task.Tasks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds a project's worktrees after they or the project were moved, and mends what named the old places. */
record Relocation(Tasks tasks) {
    /** Where a task is now, if its folder and its registration no longer point at each other. */
    Optional<Path> find(Task task) {
        Project project = tasks.project();
        List<Path> anchors = new ArrayList<>(
                List.of(project.defaultTaskParent(), project.host().cwd()));
        for (Path dir = project.root(); dir != null; dir = dir.getParent()) {
            anchors.add(dir);
        }
        Path old = task.path();
        Set<Path> candidates = new LinkedHashSet<>(List.of(old));
        for (int first = 0; first < old.getNameCount(); first++) {
            Path rest = old.subpath(first, old.getNameCount());
            anchors.forEach(anchor -> candidates.add(anchor.resolve(rest)));
        }
        tasks.outer()
                .ifPresent(workspace -> workspace
                        .all()
                        .forEach(folder -> candidates.add(folder.path().resolve(tasks.repo()))));
        for (Path near : List.of(
                FileTree.parent(old),
                project.defaultTaskParent(),
                FileTree.parent(project.root()),
                project.host().cwd())) {
            candidates.addAll(Files.isReadable(near) ? FileTree.list(near) : List.of());
        }
        return candidates.stream()
                .filter(candidate -> belongs(candidate, task))
                .findFirst()
                .map(FileTree::real);
    }

    /** A folder that another repository still has is not taken: this project may be a copy of that. */
    private boolean belongs(Path folder, Task task) {
        Path registration = task.worktree().gitDir();
        Path target = tasks.project().isWorkspace() ? Workspace.registrationOf(folder) : Worktree.gitDirOf(folder);
        if (target == null || FileTree.exists(target)) {
            return registration.equals(target);
        }
        // Many projects have a task of the same name, so the old places must fit too.
        Path oldRoot = FileTree.parent(FileTree.parent(FileTree.parent(target)));
        return target.endsWith(Path.of("worktrees", FileTree.name(registration)))
                && FileTree.name(folder).equals(FileTree.name(task.path()))
                && (folder.equals(task.path())
                        || FileTree.real(folder).startsWith(tasks.project().root())
                        || FileTree.name(oldRoot)
                                .equals(FileTree.name(tasks.project().root()))
                        || FileTree.real(folder)
                                .equals(tasks.project()
                                        .root()
                                        .resolve(oldRoot.relativize(task.path()))
                                        .normalize())
                        || folder.startsWith(tasks.project().defaultTaskParent())
                        || (tasks.outer().isPresent() && Workspace.isMember(folder)));
    }

    void join(Task task, Path folder) {
        if (tasks.project().isWorkspace()) {
            Workspace.link(task.worktree().gitDir(), folder);
        } else {
            Links.join(tasks.project().git(folder), task.worktree().gitDir());
        }
    }

    /** Everything but the worktrees themselves. */
    void mend(Path launcher) throws IOException {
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

    boolean needsMending(Task task) {
        return !task.main()
                && !task.worktree().isMissing()
                && (!new TaskLease(tasks, task).isHeld()
                        || !new PlacedLinks(tasks, task).broken().isEmpty());
    }

    void mend(Task task) throws IOException {
        new TaskLease(tasks, task).renew(false);
        new PlacedLinks(tasks, task).mend();
    }
}
