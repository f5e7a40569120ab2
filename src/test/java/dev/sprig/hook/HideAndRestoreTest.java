package dev.sprig.hook;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.RandomWork;
import dev.sprig.testing.Scratch;
import dev.sprig.testing.Seeds;
import java.nio.file.Path;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class HideAndRestoreTest extends Scratch {
    static LongStream seeds() {
        return Seeds.of(2, 10);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void jobsSeeTheIndexAndAfterwardsAllIsAsItWas(long seed) {
        config("[[hooks.pre-commit]]\nrun = 'git status --porcelain -uno >~/seen'");
        Path task = task("t");
        sh(task, RandomWork.script(seed));
        String before = work(task);
        sprigIn(task, "hooks", "run", "pre-commit").ok();
        assertThat(read(home.resolve("seen")).lines()).allMatch(line -> line.charAt(1) == ' ' || line.charAt(1) == 'A');
        assertThat(work(task)).isEqualTo(before);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aFixerThatClashesIsUndoneWhole(long seed) {
        config("""
                [[hooks.pre-commit]]
                files = ['*']
                fix = true
                run = 'for f; do echo rewritten >"$f"; done; echo stray >>.gitignore'""");
        Path task = task("t");
        sh(task, RandomWork.script(seed) + "; echo staged >clash; git add clash; echo unstaged >clash");
        String before = work(task);
        sprigIn(task, "hooks", "run", "pre-commit").fails(1, "conflicts with unstaged edits", "git add");
        assertThat(work(task)).isEqualTo(before);
    }
}
