package dev.sprig.task.trash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.RandomWork;
import dev.sprig.testing.Scratch;
import dev.sprig.testing.Seeds;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RandomWorkTest extends Scratch {
    static LongStream seeds() {
        return Seeds.of(1, 6);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void removeThenRestoreChangesNothing(long seed) {
        Path task = task("t");
        sh(task, RandomWork.script(seed));
        String before = work(task);
        sprig("remove", "t", "--force", "--delete-branch").ok();
        sh("git reflog expire --expire=now --all && git gc -q --prune=now");
        sprig("restore", "t").ok();
        assertThat(work(task)).isEqualTo(before);
        sh(task, "git fsck --no-dangling && git diff --cached >/dev/null");
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSyncCarriesAllOfItOrChangesNothing(long seed) {
        Path task = task("t");
        sh(task, RandomWork.script(seed));
        String status = sh(task, "git status --porcelain; git diff --cached; git diff");
        Map<String, String> files = files(task);
        commit(repo, "base.txt", "x");
        sprig("sync", "t").ok();
        assertThat(sh(task, "git status --porcelain; git diff --cached; git diff"))
                .isEqualTo(status);
        assertThat(files(task)).containsAllEntriesOf(files).hasSize(files.size() + 1);

        sh(RandomWork.script(seed + 100) + "; git add -A; git commit -qm theirs");
        String before = work(task);
        sprig("sync", "t").fails(1, "conflicts");
        assertThat(work(task)).isEqualTo(before);
    }
}
