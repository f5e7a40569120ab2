package dev.sprig.git;

import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.Proof;
import dev.sprig.host.file.SafeFiles;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A worktree's index from before a commit, for taking that commit back. */
public final class IndexSnapshot {
    private final Git git;
    private final Path file;
    private byte @Nullable [] before;
    private @Nullable List<Index.Entry> after;

    public IndexSnapshot(Git git, Path gitDir) {
        this.git = git;
        file = gitDir.resolve("index");
    }

    public void takeBefore() throws IOException {
        before = FileTree.exists(file) ? Files.readAllBytes(file) : null;
    }

    public void takeAfter() {
        after = new Index(git).entries();
    }

    /** If somebody has staged something since, the index stays as it is, and so has the commit's changes staged. */
    public void restore() throws IOException {
        if (after == null) {
            return;
        }
        byte[] current = Files.readAllBytes(file);
        if (!new Index(git).entries().equals(after)) {
            return;
        } else if (before == null) {
            SafeFiles.delete(file, Proof.content(current));
            return;
        }
        Path lock = file.resolveSibling("index.lock");
        if (!SafeFiles.write(lock, Proof.NONE, before, null)) {
            throw new FileAlreadyExistsException(lock.toString());
        }
        // With an old time, git compares each file's content and trusts nothing that the index remembers of it.
        Files.setLastModifiedTime(lock, FileTime.fromMillis(1000));
        if (!SafeFiles.replace(file, Proof.content(current), lock)) {
            SafeFiles.delete(lock, Proof.content(before));
        }
    }
}
