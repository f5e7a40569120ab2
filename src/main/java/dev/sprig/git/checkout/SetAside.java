package dev.sprig.git.checkout;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.sprig.host.Host;
import dev.sprig.host.Plan;
import dev.sprig.host.ProcessTree;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.Proof;
import dev.sprig.host.file.SafeFiles;
import dev.sprig.host.text.Wording;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Keeps versions of files that sprig had to replace, for 14 days. They lie in the git directory that all worktrees
 * share, and so stay where the user was told when their task is removed.
 */
public final class SetAside {
    /** What one command has set aside, by its paths in the worktree. */
    public record Batch(Path dir, List<String> paths, Instant time) {}

    private static final String FOLDER = "sprig/replaced";
    private static final Duration KEPT_FOR = Duration.ofDays(14);

    private final Host host;
    private final Path dir;

    /** {@code gitDir} is the worktree's own, which takes the files where a sandbox keeps the shared one read-only. */
    public SetAside(Host host, Path gitDir) {
        this.host = host;
        Path shared = FileTree.parent(FileTree.parent(gitDir));
        boolean linked = FileTree.name(FileTree.parent(gitDir)).equals("worktrees") && Files.isWritable(shared);
        dir = (linked ? shared : gitDir)
                .resolve(FOLDER)
                .resolve(
                        host.now().getEpochSecond() + "-" + ProcessTree.newTag().substring(10));
    }

    public Path dir() {
        return dir;
    }

    /** Moves a file here, under its path in the worktree. */
    public void take(Path file, String path) throws IOException {
        SafeFiles.move(file, free(path));
    }

    /** Frees a path: its file is deleted if there is proof that it may go, and else moved here. */
    public void clear(Path file, String path, Proof proof) throws IOException {
        if (!SafeFiles.delete(file, proof)) {
            take(file, path);
        }
    }

    /** Moves {@code replacement} to a path, whose file is moved here unless there is proof that it may go. */
    public void replace(Path file, String path, Proof proof, Path replacement) throws IOException {
        while (!SafeFiles.replace(file, proof, replacement)) {
            take(file, path);
        }
    }

    /** Returns the proof by which the file may go then. */
    public Proof copy(Path file, String path) throws IOException {
        Path copy = free(path);
        SafeFiles.copyOver(copy, Proof.NONE, file, FileTree.parent(dir));
        Proof proof = Proof.copiedTo(copy);
        if (!proof.holds(file)) {
            throw SafeFiles.changed(file);
        }
        return proof;
    }

    /** A second version of one file gets a number. */
    private Path free(String path) {
        FileTree.createPrivate(FileTree.parent(dir));
        Path place = dir.resolve(path);
        for (int number = 2; FileTree.exists(place); number++) {
            place = dir.resolve(path + "~" + number);
        }
        return place;
    }

    public void tell() throws IOException {
        List<String> paths = FileTree.paths(dir);
        if (!paths.isEmpty()) {
            host.reporter().warn("other versions of " + Wording.some(paths) + " are kept in " + dir);
            dropOld();
        }
    }

    public void dropOld() throws IOException {
        for (Path old : FileTree.list(FileTree.parent(dir))) {
            if (timeOf(old).plus(KEPT_FOR).isBefore(host.now())) {
                Plan.finish(host, "delete " + old, () -> SafeFiles.purge(old));
            }
        }
    }

    /** All that a repository holds, the newest first. */
    public static List<Batch> in(Path commonDir) {
        return Stream.concat(Stream.of(commonDir), FileTree.list(commonDir.resolve("worktrees")).stream())
                .flatMap(gitDir -> FileTree.list(gitDir.resolve(FOLDER)).stream())
                .map(batch -> new Batch(batch, FileTree.paths(batch), timeOf(batch)))
                .filter(batch -> !batch.paths().isEmpty())
                .sorted(Comparator.comparing(Batch::time).reversed())
                .toList();
    }

    private static Instant timeOf(Path batch) {
        try {
            return Files.getLastModifiedTime(batch, NOFOLLOW_LINKS).toInstant();
        } catch (NoSuchFileException deletedMeanwhile) {
            return Instant.EPOCH;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
