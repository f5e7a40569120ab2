package dev.sprig.testing;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;

/** Where tests keep their files. */
public final class ScratchFolders {
    /** For a test with a sandbox: those hide /dev/shm, and some leave /tmp writable. */
    public static final Path ON_DISK = Path.of("/var/tmp");

    private static final Path IN_MEMORY = Path.of("/dev/shm");
    private static final long ROOM = 2L << 30;

    static final Path FASTEST =
            holdsPrograms(IN_MEMORY) && IN_MEMORY.toFile().getUsableSpace() > ROOM ? IN_MEMORY : ON_DISK;

    private ScratchFolders() {}

    /** Containers often mount it with noexec. */
    private static boolean holdsPrograms(Path dir) {
        try {
            Path probe = Files.createTempFile(
                    dir,
                    "sprig-test",
                    "",
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            boolean executable = Files.isExecutable(probe);
            Files.delete(probe);
            return executable;
        } catch (IOException e) {
            return false;
        }
    }

    static void delete(Path dir) throws IOException {
        Files.walkFileTree(dir, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
                Files.delete(file);
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult postVisitDirectory(Path folder, IOException failure) throws IOException {
                Files.delete(folder);
                return FileVisitResult.CONTINUE;
            }
        });
    }
}
