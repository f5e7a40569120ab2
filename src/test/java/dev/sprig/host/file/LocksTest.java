package dev.sprig.host.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocksTest {
    @TempDir
    private Path dir;

    @Test
    void theFolderIsMadeAndTheResultIsReturned() {
        assertThat(Locks.get(dir.resolve("deep/er/lock"), () -> "result")).isEqualTo("result");
    }

    @Test
    void threadsTakeTurns() throws IOException {
        Path counter = Files.writeString(dir.resolve("counter"), "");
        List<CompletableFuture<Void>> threads = new ArrayList<>();
        for (int i = 0; i < 50; i++) {
            threads.add(CompletableFuture.runAsync(
                    () -> Locks.run(
                            dir.resolve("lock"), () -> Files.writeString(counter, Files.readString(counter) + "x")),
                    work -> new Thread(work).start()));
        }
        threads.forEach(CompletableFuture::join);
        assertThat(counter).hasContent("x".repeat(50));
    }

    @Test
    void theSystemsLockIsHeldDuringTheWork() {
        Path lock = dir.resolve("lock");
        assertThatThrownBy(() -> Locks.get(lock, () -> isFree(lock))).isInstanceOf(OverlappingFileLockException.class);
    }

    @Test
    void aFailureReleasesTheLock() throws IOException {
        Path lock = dir.resolve("lock");
        assertThatThrownBy(() -> Locks.get(lock, () -> Files.readString(dir.resolve("missing"))))
                .isInstanceOf(UncheckedIOException.class);
        assertThat(isFree(lock)).isTrue();
    }

    private static boolean isFree(Path lock) throws IOException {
        try (FileChannel channel = FileChannel.open(lock, StandardOpenOption.WRITE)) {
            return channel.tryLock() != null;
        }
    }
}
