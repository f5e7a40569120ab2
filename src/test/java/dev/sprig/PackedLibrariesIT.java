package dev.sprig;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Scratch;
import dev.sprig.testing.Tools;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The jar holds only a part of JGit, which tests in process do not notice. */
class PackedLibrariesIT extends Scratch {
    private String launch(String... args) {
        return sh(Tools.LAUNCHER + " \"$@\"", args);
    }

    @Test
    void theJarCanJudgeABranchNameAndReadTrailers() {
        Path task = Path.of(launch("new", "feat/x.y"));
        commit(task, "one.txt", "1");
        sh(task, "git commit -q --allow-empty -m 'feat: two' -m 'Refs: 2'");
        launch("merge", "feat/x.y", "--squash");
        assertThat(sh("git log -1 --format=%B")).endsWith("Refs: 2");
    }
}
