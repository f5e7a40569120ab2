package dev.sprig.project;

import static java.util.Objects.requireNonNullElse;

import dev.sprig.git.Worktree;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.OwnFiles;
import dev.sprig.host.file.TextFile;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A folder that is no repository and has repositories below it. Its tasks are folders with a worktree for each. They
 * are registered as git registers worktrees, in {@code .sprig/worktrees}, and each links back from {@code .sprig/workspace}.
 */
public record Workspace(Path root) {
    private static final String LINK = ".sprig/workspace";

    public Path stateDir() {
        return root.resolve(".sprig");
    }

    /** The registration that a task's folder names, or null if the folder is none. */
    public static @Nullable Path registrationOf(Path folder) {
        File link = folder.resolve(LINK).toFile();
        String text = link.isFile() && !folder.resolve(".git").toFile().exists() ? TextFile.line(link.toPath()) : null;
        return text == null || !text.startsWith("/") ? null : Path.of(text);
    }

    /** The workspace that this is a task's folder of, if each points at the other. */
    public static Optional<Workspace> ofTask(Path folder) {
        Path registration = registrationOf(folder);
        return registration != null && folder.toString().equals(TextFile.line(registration.resolve("folder")))
                ? Optional.of(new Workspace(FileTree.parent(FileTree.parent(FileTree.parent(registration)))))
                : Optional.empty();
    }

    /** Whether a worktree is one repository's part of a workspace's task. */
    public static boolean isMember(Path worktree) {
        return registrationOf(FileTree.parent(worktree)) != null;
    }

    List<Worktree> folders() {
        List<Worktree> folders = new ArrayList<>(List.of(top()));
        FileTree.list(stateDir().resolve("worktrees"))
                .forEach(registration -> folder(registration).ifPresent(folders::add));
        return folders;
    }

    Optional<Worktree> folder(Path registration) {
        if (registration.equals(stateDir())) {
            return Optional.of(top());
        }
        String branch = TextFile.line(registration.resolve("branch"));
        return Optional.ofNullable(TextFile.line(registration.resolve("folder")))
                .map(path -> new Worktree(
                        Path.of(path),
                        registration,
                        null,
                        branch == null || branch.isEmpty() ? null : branch,
                        null,
                        false));
    }

    private Worktree top() {
        return new Worktree(root, stateDir(), null, null, null, true);
    }

    public Path registration(String slug) {
        return stateDir().resolve("worktrees").resolve(slug);
    }

    public void register(Path registration, Path folder, @Nullable String branch) {
        OwnFiles.write(registration.resolve("branch"), requireNonNullElse(branch, "") + "\n");
        link(registration, folder);
    }

    /** Makes the two point at each other. */
    public static void link(Path registration, Path folder) {
        OwnFiles.write(registration.resolve("folder"), folder + "\n");
        OwnFiles.write(folder.resolve(LINK), registration + "\n");
    }
}
