package dev.sprig.task.trash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.ScratchFolders;
import dev.sprig.testing.Shipping;
import dev.sprig.testing.Tools;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Tasks that lie on another file system than their repository. */
class OtherFileSystemTest extends Shipping {
    private Path disk;

    @BeforeEach
    void putTasksElsewhere() throws IOException {
        disk = Files.createTempDirectory(ScratchFolders.ON_DISK, "sprig-test").toRealPath();
        Tools.need(!Files.getFileStore(disk).equals(Files.getFileStore(root)), "there is no second file system");
        write(home.resolve(".config/sprig/config.toml"), "path = '" + disk + "/tasks/{{slug}}'\n");
    }

    @AfterEach
    void deleteDisk() {
        trySh(root, "rm -rf \"$1\"", disk.toString());
    }

    @Test
    void whatAProcessWritesAfterTheRemovalComesBackToo() throws IOException {
        Path log = task("t").resolve("log.db");
        try (OutputStream server = Files.newOutputStream(log)) {
            server.write('a');
            sprig("remove", "t").ok();
            server.write('b');
        }
        sprig("restore", "t").ok();
        assertThat(log).hasContent("ab");
        assertThat(sh(disk, "ls -A tasks")).isEqualTo("t");
    }

    @Test
    void emptyingTheTrashDeletesItThereToo() {
        sh(task("t"), "mkdir node_modules && touch node_modules/x");
        assertThat(sprig("remove", "t").ok().out()).contains("rebuilt: node_modules");
        sprig("clean", "--trash", "--yes").ok();
        assertThat(sh(disk, "find . -type f")).isEmpty();
    }

    @Test
    void emptyingTheTrashOfACopiedProjectLeavesTheOriginals() {
        write(task("t").resolve("local.db"), "rows");
        sprig("remove", "t").ok();
        sh("cp -a . ../copy");
        sprig("-C", root.resolve("copy").toString(), "clean", "--trash", "--yes")
                .ok();
        sprig("restore", "t").ok();
        assertThat(disk.resolve("tasks/t/local.db")).hasContent("rows");
    }

    @Test
    void aTrashThatIsNotMountedIsNotTakenForEmpty() {
        write(task("t").resolve("local.db"), "rows");
        sprig("remove", "t").ok();
        sh(disk, "mv tasks away");
        sprig("restore", "t").fails(1, "which is not there");
        sh(disk, "mv away tasks");
        sprig("restore", "t").ok();
        assertThat(disk.resolve("tasks/t/local.db")).hasContent("rows");
    }

    @Test
    void syncCarriesALargeEditedFile() {
        sh("seq 300000 >long.txt && git commit -qam longer");
        Path task = task("t");
        commitLine(repo, 1, "base");
        edit(task, 100, "mine");
        assertThat(sprig("sync", "t").ok().err()).isEmpty();
        assertThat(sh(task, "grep '[a-z]' long.txt")).isEqualTo("base\nmine");
    }
}
