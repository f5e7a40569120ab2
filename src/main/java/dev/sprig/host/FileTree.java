package dev.sprig.host;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Files and folders as wholes. Nothing here follows a symbolic link that it is asked to change. */
public final class FileTree {
    private FileTree() {}

    /** True also for a dangling link. */
    public static boolean exists(Path path) {
        return Files.exists(path, NOFOLLOW_LINKS);
    }

    /** False for a link to a folder. */
    public static boolean isFolder(Path path) {
        return Files.isDirectory(path, NOFOLLOW_LINKS);
    }

    public static String name(Path path) {
        Path name = path.getFileName();
        return name == null ? "" : name.toString();
    }

    public static Path parent(Path path) {
        return requireNonNullElse(path.getParent(), path);
    }

    /** The sorted entries of a folder; none if there is no such folder. */
    public static List<Path> list(Path dir) {
        List<Path> entries = new ArrayList<>();
        try (DirectoryStream<Path> stream = Files.newDirectoryStream(dir)) {
            for (Path entry : stream) {
                entries.add(entry);
            }
        } catch (NoSuchFileException | NotDirectoryException e) {
            return List.of();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Collections.sort(entries);
        return entries;
    }

    /** Every file and link below a folder. */
    public static List<Path> files(Path dir) {
        List<Path> files = new ArrayList<>();
        for (Path entry : list(dir)) {
            files.addAll(isFolder(entry) ? files(entry) : List.of(entry));
        }
        return files;
    }

    /** Resolves the links in as much of the path as exists. */
    public static Path real(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException missing) {
            Path parent = path.getParent();
            return parent == null ? path : real(parent).resolve(name(path)).normalize();
        }
    }

    /** Whether writing {@code path} stays below {@code root}: nothing on the way to it is a link or a file. */
    public static boolean isReachable(Path root, Path path) {
        if (!path.normalize().startsWith(root) || path.normalize().equals(root)) {
            return false;
        }
        for (Path dir = parent(path); !dir.equals(root); dir = parent(dir)) {
            if (exists(dir) && !isFolder(dir)) {
                return false;
            }
        }
        return true;
    }

    /** Whether both are files with the same bytes, or links with the same target. */
    public static boolean isSame(Path one, Path other) throws IOException {
        if (Files.isSymbolicLink(one) && Files.isSymbolicLink(other)) {
            return Files.readSymbolicLink(one).equals(Files.readSymbolicLink(other));
        }
        return isFile(one) && isFile(other) && Files.mismatch(one, other) < 0;
    }

    /** Whether a file or link, and no folder, stands at this path below {@code root}. */
    public static boolean isLeaf(Path root, String path) {
        Path file = root.resolve(path);
        return isReachable(root, file) && exists(file) && !isFolder(file);
    }

    /** False for a link to a file. */
    public static boolean isFile(Path path) {
        return Files.isRegularFile(path, NOFOLLOW_LINKS);
    }

    /** Creates a folder that only its owner can enter. */
    public static Path createPrivate(Path dir) {
        try {
            if (!Files.isDirectory(dir)) {
                Files.createDirectories(dir);
                Files.setPosixFilePermissions(dir, PosixFilePermissions.fromString("rwx------"));
            }
            return dir;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void delete(Path path) {
        try {
            if (isFolder(path)) {
                // Some tools leave read-only folders, whose entries cannot be deleted as they are.
                path.toFile().setWritable(true);
                list(path).forEach(FileTree::delete);
            }
            Files.deleteIfExists(path);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Deletes {@code dir} and then its parents while they are empty, but never {@code stop} or a folder above it. */
    public static void deleteEmpty(Path dir, Path stop) {
        Path current = dir;
        while (!stop.startsWith(current)
                && isFolder(current)
                && current.toFile().delete()) {
            current = parent(current);
        }
    }

    /** Moves to a path that must be free. Across file systems, the source goes only once the copy is whole. */
    public static void move(Path from, Path to) throws IOException {
        if (exists(to)) {
            throw new FileAlreadyExistsException(to.toString());
        }
        Files.createDirectories(parent(to));
        try {
            Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        } catch (AtomicMoveNotSupportedException otherFileSystem) {
            Path partial = AtomicFile.scratchName(parent(to));
            Path spent = AtomicFile.scratchName(parent(from));
            try {
                copy(from, partial);
                Files.move(partial, to, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                delete(partial);
            }
            try {
                Files.move(from, spent, StandardCopyOption.ATOMIC_MOVE);
            } catch (IOException e) {
                delete(to);
                throw e;
            }
            delete(spent);
        }
    }

    /** Moves a file over another, so that one or the other is there at every moment. */
    public static void replace(Path from, Path to) throws IOException {
        Files.createDirectories(parent(to));
        try {
            Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        } catch (AtomicMoveNotSupportedException otherFileSystem) {
            copyOver(from, to, parent(to));
            Files.delete(from);
        }
    }

    /** Copies a file by way of {@code scratchDir}, so that half a copy is never seen. */
    public static void copyOver(Path from, Path to, Path scratchDir) throws IOException {
        Path partial = AtomicFile.scratchName(scratchDir);
        try {
            copy(from, partial);
            replace(partial, to);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    /** Copies with modes, times and links as they are. Sockets and pipes hold no data and are left out. */
    public static void copy(Path from, Path to) throws IOException {
        BasicFileAttributes source = Files.readAttributes(from, BasicFileAttributes.class, NOFOLLOW_LINKS);
        if (source.isDirectory()) {
            Files.createDirectory(to);
            for (Path entry : list(from)) {
                copy(entry, to.resolve(entry.getFileName()));
            }
            Files.setPosixFilePermissions(to, Files.getPosixFilePermissions(from));
            Files.setLastModifiedTime(to, source.lastModifiedTime());
        } else if (!source.isOther()) {
            Files.copy(from, to, NOFOLLOW_LINKS, StandardCopyOption.COPY_ATTRIBUTES);
        }
    }
}
