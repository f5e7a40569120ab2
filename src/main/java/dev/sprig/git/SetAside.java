package dev.sprig.git;

import dev.sprig.host.FileTree;
import dev.sprig.host.Host;
import dev.sprig.host.ProcessTree;
import dev.sprig.host.Wording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Keeps versions of files that sprig had to replace, for 14 days, in a worktree's own git directory. */
public final class SetAside {
    private static final Duration KEPT_FOR = Duration.ofDays(14);

    private final Host host;
    private final Path dir;

    public SetAside(Host host, Path gitDir) {
        this.host = host;
        dir = gitDir.resolve("sprig/replaced")
                .resolve(
                        host.now().getEpochSecond() + "-" + ProcessTree.newTag().substring(10));
    }

    public Path dir() {
        return dir;
    }

    /** Moves a file here, under its path in the worktree. */
    public void take(Path file, String path) throws IOException {
        FileTree.createPrivate(FileTree.parent(dir));
        FileTree.move(file, dir.resolve(path));
    }

    public void tell() throws IOException {
        List<String> paths = FileTree.files(dir).stream()
                .map(file -> dir.relativize(file).toString())
                .toList();
        if (!paths.isEmpty()) {
            host.reporter().warn("other versions of " + Wording.some(paths) + " are kept in " + dir);
            dropOld();
        }
    }

    public void dropOld() throws IOException {
        for (Path old : FileTree.list(FileTree.parent(dir))) {
            if (Files.getLastModifiedTime(old).toInstant().plus(KEPT_FOR).isBefore(host.now())) {
                FileTree.delete(old);
            }
        }
    }
}
