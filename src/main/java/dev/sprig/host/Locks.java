package dev.sprig.host;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;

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
            try (FileChannel channel = open(file);
                    FileLock lock = channel.lock()) {
                return work.run();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** For a lock that may be held for long: the wait is shown as {@code what}, and a signal ends it. */
    public static <T> T queue(Host host, Path file, String what, Work<T> work) {
        synchronized (file.toString().intern()) {
            try (FileChannel channel = open(file)) {
                try (Reporter.Activity waiting = host.reporter().working(what)) {
                    while (channel.tryLock() == null) {
                        host.cancellation().check();
                        Background.pause(Duration.ofMillis(50));
                    }
                }
                return work.run();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private static FileChannel open(Path file) throws IOException {
        Files.createDirectories(requireNonNull(file.getParent()));
        return FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    }

    public static void run(Path file, Plan.Action action) {
        get(file, () -> {
            action.run();
            return true;
        });
    }
}
