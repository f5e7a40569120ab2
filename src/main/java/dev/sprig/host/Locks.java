package dev.sprig.host;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Exclusive locks between processes. The system releases them when the holder dies. They are not reentrant. */
public final class Locks {
    /** Work under a lock. */
    public interface Work<T> {
        T run() throws IOException;
    }

    private Locks() {}

    public static <T> T get(Path file, Work<T> work) {
        // A file lock belongs to the whole process, so threads need a monitor as well.
        synchronized (file.toString().intern()) {
            try {
                Files.createDirectories(requireNonNull(file.getParent()));
                try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                        FileLock lock = channel.lock()) {
                    return work.run();
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    public static void run(Path file, Plan.Action action) {
        get(file, () -> {
            action.run();
            return true;
        });
    }
}
