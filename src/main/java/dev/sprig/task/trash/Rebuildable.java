package dev.sprig.task.trash;

import dev.sprig.git.PathPatterns;
import dev.sprig.git.Status;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The folders that a removal drops instead of keeping them in the trash, because a build or install remakes them. */
final class Rebuildable {
    private Rebuildable() {}

    /** Only folders that git ignores as a whole, so none of them holds a tracked file. */
    static List<String> in(OpenProject opened, Task task) {
        PathPatterns patterns = new PathPatterns(opened.config().texts("files", "rebuildable"));
        List<String> folders = new ArrayList<>();
        if (task.worktree().isMissing() || patterns.isEmpty()) {
            return folders;
        }
        try {
            for (String ignored :
                    Status.withIgnored(opened.project().git(task.path())).ignored()) {
                String path = ignored.substring(0, ignored.length() - 1);
                Path folder = task.path().resolve(path);
                if (ignored.endsWith("/")
                        && patterns.matches(path, true)
                        && FileTree.isFolder(folder)
                        && isGenerated(folder)
                        && !holdsRepository(folder)) {
                    folders.add(path);
                }
            }
        } catch (SprigException | UncheckedIOException unreadable) {
            // Then everything is kept.
            return List.of();
        }
        return folders;
    }

    /** "target" is also an ordinary word. */
    private static boolean isGenerated(Path folder) {
        return !FileTree.name(folder).equals("target")
                || Stream.of("pom.xml", "Cargo.toml", "build.sbt", "project.clj", "deps.edn")
                        .anyMatch(file -> Files.exists(folder.resolveSibling(file)))
                || Files.exists(folder.resolve("CACHEDIR.TAG"));
    }

    /** A dependency that was cloned in place may have been worked on. Package managers put those near the top. */
    private static boolean holdsRepository(Path folder) {
        List<Path> candidates = new ArrayList<>(List.of(folder));
        for (Path entry : FileTree.list(folder)) {
            candidates.add(entry);
            if (FileTree.name(entry).startsWith("@") || FileTree.name(entry).equals("src")) {
                candidates.addAll(FileTree.list(entry));
            }
        }
        return candidates.stream().anyMatch(dir -> dir.resolve(".git").toFile().exists() && FileTree.isFolder(dir));
    }
}
