package dev.sprig.task;

import dev.sprig.host.file.FileTree;
import dev.sprig.project.Project;
import dev.sprig.project.Workspace;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds a worktree after it, or its project, was moved. */
public record MovedFolders(OpenProject opened) {
    /** Where a task is now, if its folder and its registration no longer point at each other. */
    public Optional<Path> find(Task task) {
        return find(task.path(), task.worktree().gitDir());
    }

    /** The folder that was at {@code old}, and still names this registration or its place before a move. */
    public Optional<Path> find(Path old, Path registration) {
        Project project = opened.project();
        List<Path> anchors = new ArrayList<>(
                List.of(project.defaultTaskParent(), project.host().cwd()));
        for (Path dir = project.root(); dir != null; dir = dir.getParent()) {
            anchors.add(dir);
        }
        Set<Path> candidates = new LinkedHashSet<>(List.of(old));
        for (int first = 0; first < old.getNameCount(); first++) {
            Path rest = old.subpath(first, old.getNameCount());
            anchors.forEach(anchor -> candidates.add(anchor.resolve(rest)));
        }
        opened.outer()
                .ifPresent(workspace -> workspace
                        .tasks()
                        .all()
                        .forEach(folder -> candidates.add(folder.path().resolve(opened.repo()))));
        for (Path near : List.of(
                FileTree.parent(old),
                project.defaultTaskParent(),
                FileTree.parent(project.root()),
                project.host().cwd())) {
            candidates.addAll(Files.isReadable(near) ? FileTree.list(near) : List.of());
        }
        return candidates.stream()
                .filter(candidate -> Files.isExecutable(candidate) && belongs(candidate, old, registration))
                .findFirst()
                .map(FileTree::real);
    }

    /** A folder that another repository still has is not taken: this project may be a copy of that. */
    private boolean belongs(Path folder, Path old, Path registration) {
        Project project = opened.project();
        Path target = project.registrationOf(folder);
        if (target == null || registration.equals(target) || Files.exists(target)) {
            return registration.equals(target);
        }
        // Many projects have a task of the same name, so the old places must fit too.
        Path oldRoot = FileTree.parent(FileTree.parent(FileTree.parent(target)));
        return target.endsWith(Path.of("worktrees", FileTree.name(registration)))
                && FileTree.name(folder).equals(FileTree.name(old))
                && (folder.equals(old)
                        || FileTree.real(folder).startsWith(project.root())
                        || FileTree.name(oldRoot).equals(FileTree.name(project.root()))
                        || FileTree.real(folder)
                                .equals(project.root()
                                        .resolve(oldRoot.relativize(old))
                                        .normalize())
                        || folder.startsWith(project.defaultTaskParent())
                        || (opened.outer().isPresent() && Workspace.isMember(folder)));
    }
}
