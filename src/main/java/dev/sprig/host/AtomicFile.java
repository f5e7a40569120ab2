package dev.sprig.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Replaces files by rename: readers see the old content or the new, and a link is replaced, never followed. */
public final class AtomicFile {
    public static final Set<PosixFilePermission> PRIVATE = Set.copyOf(PosixFilePermissions.fromString("rw-------"));
    public static final Set<PosixFilePermission> EXECUTABLE = Set.copyOf(PosixFilePermissions.fromString("rwxr-xr-x"));

    private AtomicFile() {}

    /** Writes UTF-8, keeping the mode of the file that is replaced. */
    public static void write(Path file, String text) {
        write(file, text.getBytes(UTF_8));
    }

    public static void write(Path file, byte[] content) {
        try {
            write(file, content, Files.isRegularFile(file) ? Files.getPosixFilePermissions(file) : null);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void write(Path file, byte[] content, @Nullable Set<PosixFilePermission> mode) {
        Path dir = requireNonNull(file.getParent());
        try {
            if (!Files.isDirectory(dir)) {
                Files.createDirectories(dir);
            }
            Path temporary = scratchName(dir);
            try {
                Files.createFile(temporary);
                try (OutputStream out = Files.newOutputStream(temporary)) {
                    if (mode != null) {
                        Files.setPosixFilePermissions(temporary, mode);
                    }
                    out.write(content);
                }
                Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
            } catch (IOException e) {
                Files.deleteIfExists(temporary);
                throw e;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static boolean isScratch(Path path) {
        return FileTree.name(path).matches("\\.sprig-\\p{XDigit}+\\.tmp");
    }

    /** An unused name in {@code dir}. The JDK's temporary files seed a secure generator, which slows the start. */
    public static Path scratchName(Path dir) {
        return dir.resolve(
                ".sprig-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    }
}
