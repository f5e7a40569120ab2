package dev.sprig.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.host.file.FileTree;
import dev.sprig.testing.Mishaps;
import dev.sprig.testing.Run;
import dev.sprig.testing.TestFiles;
import dev.sprig.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every change that sprig makes is a rename or a git command, so a kill before each of those meets every state. */
@Tag("slow")
class KillIT extends Mishaps {
    private static final int KILLED = 137;
    private static final String WRITING =
            "update-ref*|read-tree*|*\\ read-tree*|worktree*|commit\\ *|config\\ --[fr]*|checkout-index*|update-index*|symbolic-ref\\ HEAD*|*intent-to-add*";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "new",
                "remove",
                "restore",
                "merge",
                "sync",
                "convert",
                "commit",
                "workspace new",
                "workspace remove",
                "workspace restore"
            })
    void aKillAtAnyStepLosesNothing(String name) throws IOException {
        use("strace");
        Tools.need(trySh(root, "strace -o /dev/null true").status() == 0, "strace may not trace here");
        disk = Files.createDirectory(root.resolve("disk"));
        Operation operation = prepare(name);
        int kills = 0;
        for (int step = 1;
                isKilled(
                        operation,
                        "strace -f -b execve -qq -o /dev/null -e trace=/^rename -e inject=/^rename:signal=KILL:when="
                                + step);
                step++, kills++) {
            assertRecovers(operation, "killed before rename " + step);
        }
        for (int step = 1; ; step++, kills++) {
            TestFiles.delete(home.resolve("calls"));
            beforeGit(WRITING, "echo >>~/calls; [ $(wc -l <~/calls) -lt " + step + " ] || { kill -9 $PPID; exit 1; }");
            boolean killed = isKilled(operation, "");
            use("git");
            if (!killed) {
                break;
            }
            assertRecovers(operation, "killed before git command " + step);
        }
        assertThat(kills).isGreaterThan(3);
    }

    private boolean isKilled(Operation operation, String tracer) {
        reset();
        String archive = FileTree.files(Path.of(env.get("XDG_CACHE_HOME"))).stream()
                .map(Path::toString)
                .filter(file -> file.endsWith(".jsa") && file.contains(env.get("SPRIG_JAVA_HOME")))
                .findFirst()
                .orElse("none");
        Run run = trySh(
                repo.resolve(operation.dir()),
                tracer
                        + " \"$SPRIG_JAVA_HOME/bin/java\" -Xshare:auto -Xlog:disable -XX:SharedArchiveFile=\"$1\" -XX:+UnlockDiagnosticVMOptions -XX:ArchiveRelocationMode=0 -XX:TieredStopAtLevel=1 -XX:-UsePerfData"
                        + " -Djdk.lang.Process.launchMechanism=VFORK -Dsprig.launcher=\"$2/bin/sprig\" -cp \"$2/target/sprig.jar\" dev.sprig.cli.Main "
                        + operation.command(),
                archive,
                Tools.PROJECT.toString());
        assertThat(run.status()).as("%s", run).isIn(0, KILLED);
        return run.status() == KILLED;
    }
}
