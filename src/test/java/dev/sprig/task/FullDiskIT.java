package dev.sprig.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Mishaps;
import dev.sprig.testing.Run;
import dev.sprig.testing.TestFiles;
import dev.sprig.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class FullDiskIT extends Mishaps {
    @AfterEach
    void unmount() {
        trySh(root, "umount -l disk");
    }

    @ParameterizedTest
    @ValueSource(strings = {"new", "remove", "restore", "merge", "convert", "commit"})
    void aDiskThatFillsAtAnyPointLosesNothing(String name) throws IOException {
        Stream.of("mount", "umount").forEach(this::use);
        disk = Files.createDirectory(root.resolve("disk"));
        Tools.need(trySh(root, "mount -t tmpfs -o size=3m tmpfs disk").status() == 0, "this user cannot mount a tmpfs");
        Operation operation = prepare(name);
        int pages = 0;
        for (boolean failed = true; failed; pages++) {
            reset();
            sh(
                    disk,
                    "dd if=/dev/zero of=room bs=4096 count=$1 2>/dev/null; cat /dev/zero >filler 2>/dev/null; rm room",
                    "" + pages);
            Run run = inProcess(operation);
            assertThat(run.err()).doesNotContain("internal error");
            failed = run.status() != 0 || run.err().contains("warning");
            TestFiles.delete(disk.resolve("filler"));
            assertRecovers(operation, "with " + pages + " pages free, after " + run);
        }
        assertThat(pages).isGreaterThan(1);
    }
}
