package dev.sprig.repos;

import dev.sprig.git.Worktree;
import dev.sprig.host.file.FileTree;
import dev.sprig.project.Discovery;
import dev.sprig.project.Project;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Repositories;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** A repository that the {@code repos} commands look after. It is opened only when more than its folder is needed. */
public record Clone(Repositories.Entry entry, Supplier<OpenProject> opened) {
    /** A workspace's repositories, or the one that the project is. */
    public static List<Clone> of(OpenProject project) {
        return project.project().isWorkspace()
                ? project.workspace().entries().stream()
                        .map(entry -> new Clone(entry, () -> project.workspace().open(entry.name())))
                        .toList()
                : List.of(new Clone(
                        new Repositories.Entry(project.repo(), project.project().root(), "", List.of()),
                        () -> project));
    }

    public String name() {
        return entry.name();
    }

    public boolean exists() {
        return entry.exists() || Discovery.soleBareRepository(entry.path()).isPresent();
    }

    /** Its main checkout, which a bare repository may lack. */
    Optional<Path> checkout() {
        if (FileTree.isFolder(entry.path().resolve(".git"))
                && entry.path().resolve(".git/index").toFile().exists()) {
            return Optional.of(entry.path());
        }
        Project project = opened.get().project();
        return project.worktree(project.homeGitDir()).map(Worktree::path);
    }
}
