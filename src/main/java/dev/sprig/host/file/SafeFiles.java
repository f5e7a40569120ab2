package dev.sprig.host.file;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.sprig.host.error.SprigException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The one door for deleting, replacing and moving what could be the user's work. A file goes only with a {@link Proof},
 * and only if nobody has written to it while that was checked. Links are changed, never followed.
 */
public final class SafeFiles {
    private static final int COPY_ATTEMPTS = 3;

    private SafeFiles() {}

    /** Returns whether the path is free afterwards. */
    public static boolean delete(Path file, Proof proof) throws IOException {
        String stamp = FileTree.stamp(file);
        if (!stamp.isEmpty() && isProven(file, proof, stamp)) {
            Files.deleteIfExists(file);
            return true;
        }
        return stamp.isEmpty();
    }

    /** Moves {@code replacement} to a path that is free, or whose file may go. Returns whether it did. */
    public static boolean replace(Path file, Proof proof, Path replacement) throws IOException {
        Files.createDirectories(FileTree.parent(file));
        try {
            return renameOver(file, proof, replacement);
        } catch (AtomicMoveNotSupportedException otherFileSystem) {
            Path near = OwnFiles.scratchName(FileTree.parent(file));
            try {
                FileTree.copy(replacement, near);
                FileTree.force(near);
                boolean replaced = renameOver(file, proof, near);
                if (replaced) {
                    FileTree.force(FileTree.parent(file));
                    Files.delete(replacement);
                }
                return replaced;
            } finally {
                OwnFiles.deleteScratch(near);
            }
        }
    }

    private static boolean renameOver(Path file, Proof proof, Path replacement) throws IOException {
        String stamp = FileTree.stamp(file);
        if (!stamp.isEmpty() && !isProven(file, proof, stamp)) {
            return false;
        }
        Files.move(replacement, file, StandardCopyOption.ATOMIC_MOVE);
        return true;
    }

    private static boolean isProven(Path file, Proof proof, String stamp) throws IOException {
        return !FileTree.isFolder(file) && proof.holds(file) && stamp.equals(FileTree.stamp(file));
    }

    /** As {@link #replace}, with a copy of {@code source} that is made in {@code scratchDir}. */
    public static boolean copyOver(Path file, Proof proof, Path source, Path scratchDir) throws IOException {
        Path partial = OwnFiles.scratchName(scratchDir);
        try {
            FileTree.copy(source, partial);
            return replace(file, proof, partial);
        } finally {
            OwnFiles.deleteScratch(partial);
        }
    }

    /** As {@link #replace}, with new content. A null {@code mode} keeps that of the file. */
    public static boolean write(Path file, Proof proof, byte[] content, @Nullable Set<PosixFilePermission> mode)
            throws IOException {
        boolean replaces = FileTree.exists(file);
        Path draft = OwnFiles.draft(file, content, mode);
        try {
            if (replaces) {
                FileTree.force(draft);
            }
            return replace(file, proof, draft);
        } finally {
            OwnFiles.deleteScratch(draft);
        }
    }

    /** As {@link #write}, where a file that may not go is a failure. */
    public static void require(Path file, Proof proof, byte[] content) {
        try {
            if (!write(file, proof, content, null)) {
                throw changed(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Saves an edit of a text file, unless somebody else has changed that since it was read. */
    public static void edit(Path file, TextFile.Decoded before, String after) {
        require(file, Proof.content(before.encode(before.text())), before.encode(after));
    }

    public static SprigException changed(Path file) {
        return SprigException.failed("moved", file + " was changed meanwhile", "Run the command again.");
    }

    /** Renames to a path that must be free. Fails with {@link AtomicMoveNotSupportedException} across file systems. */
    public static void rename(Path from, Path to) throws IOException {
        Files.createDirectories(FileTree.parent(to));
        if (!renameOver(to, Proof.NONE, from)) {
            throw new FileAlreadyExistsException(to.toString());
        }
    }

    /** As {@link #rename}. Across file systems the source goes once a copy is on disk and has been compared with it. */
    public static void move(Path from, Path to) throws IOException {
        try {
            rename(from, to);
        } catch (AtomicMoveNotSupportedException otherFileSystem) {
            copyDurably(from, to);
            // Under this name no writer finds it any more.
            Path spent = FileTree.parent(from).resolve(FileTree.name(from) + ".sprig-moved");
            try {
                rename(from, spent);
            } catch (IOException e) {
                erase(to);
                throw e;
            }
            for (int attempt = 1; !FileTree.isSameTree(spent, to); attempt++) {
                if (attempt == COPY_ATTEMPTS) {
                    throw new IOException(spent + " is still being written to, so it stays beside its copy " + to);
                }
                erase(to);
                copyDurably(spent, to);
            }
            erase(spent);
        }
    }

    private static void copyDurably(Path from, Path to) throws IOException {
        Path partial = OwnFiles.scratchName(FileTree.parent(to));
        try {
            FileTree.copy(from, partial);
            for (Path file : FileTree.isFolder(partial) ? FileTree.files(partial) : List.of(partial)) {
                FileTree.force(file);
            }
            rename(partial, to);
            FileTree.force(FileTree.parent(to));
        } finally {
            erase(partial);
        }
    }

    /** Deletes {@code dir} and then its parents while they are empty, but never {@code stop} or a folder above it. */
    public static void deleteEmpty(Path dir, Path stop) {
        Path current = dir;
        while (!stop.startsWith(current)
                && Files.isDirectory(current, NOFOLLOW_LINKS)
                && current.toFile().delete()) {
            current = FileTree.parent(current);
        }
    }

    /** Deletes a folder with the empty folders in it, and fails if it holds anything else. */
    public static void deleteFolders(Path dir) throws IOException {
        if (FileTree.isFolder(dir)) {
            dir.toFile().setWritable(true);
            for (Path entry : FileTree.list(dir)) {
                deleteFolders(entry);
            }
            Files.delete(dir);
        } else if (FileTree.exists(dir)) {
            throw new FileAlreadyExistsException(dir.toString());
        }
    }

    /**
     * The exception to the rule, for what has been kept for its time, what the user has asked to delete for good, and
     * a git directory that the running command has made itself. An architecture test names who may call it.
     */
    public static void purge(Path path) throws IOException {
        erase(path);
    }

    /** The command line that does as {@link #purge}, for a process that nobody waits for. */
    public static List<String> purgeCommand(List<Path> paths) {
        List<String> argv = new ArrayList<>(
                List.of("/bin/sh", "-c", "rm -rf \"$@\" || { chmod -R u+w \"$@\"; rm -rf \"$@\"; }", "sh"));
        paths.forEach(path -> argv.add(path.toString()));
        return argv;
    }

    static void erase(Path path) throws IOException {
        if (FileTree.isFolder(path)) {
            // Some tools leave read-only folders, whose entries cannot be deleted as they are.
            path.toFile().setWritable(true);
            for (Path entry : FileTree.list(path)) {
                erase(entry);
            }
        }
        Files.deleteIfExists(path);
    }
}
