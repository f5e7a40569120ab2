package dev.sprig.ship;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Shipping;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class TaskCommitTest extends Shipping {
    @Test
    void itTakesTheStagedElseTheTrackedAndUntrackedOnlyWhenTold() {
        Path dir = task("one");
        sh(dir, "echo two >a.txt && git add a.txt && echo new >'new*.txt' && echo other >newer.txt");
        edit(dir, 1, "x");
        assertThat(sprigIn(dir, "commit", "-m", "staged").ok().err()).contains("Untracked");
        sprigIn(dir, "commit", "-m", "tracked").ok();
        sprigIn(dir, "commit", "-m", "none").fails(1, "nothing to commit", "--all");
        sprigIn(dir, "commit", "-m", "named", "new*.txt").ok();
        sprigIn(dir, "commit", "-m", "all", "--all").ok();
        assertThat(sh(dir, "git log --reverse --format=%s --name-only main.. | grep ."))
                .isEqualTo("staged\na.txt\ntracked\nlong.txt\nnamed\nnew*.txt\nall\nnewer.txt");
    }

    @Test
    void itComposesAConventionalMessage() {
        edit(repo, 1, "x");
        sprig("commit", "--scope", "ui", "-m", "x").fails(2, "--type");
        sprig("commit").fails(2, "-m");
        sprig(
                        "commit",
                        "--type",
                        "feat",
                        "--scope",
                        "ui",
                        "--breaking",
                        "--issue",
                        "12",
                        "-m",
                        "drop $(it)",
                        "-m",
                        "# Why")
                .ok();
        assertThat(sh("git log -1 --format=%B")).isEqualTo("feat(ui)!: drop $(it)\n\n# Why\n\nRefs: #12");
    }

    @Test
    void wipIsRefusedOnProtectedBranches() {
        edit(repo, 1, "x");
        sprig("commit", "--wip").fails(3, "protected");
        Path dir = task("one");
        edit(dir, 1, "x");
        sprigIn(dir, "commit", "--wip").ok();
        assertThat(subjects("main..one")).containsExactly("WIP");
    }

    @Test
    void aHookThatSaysNoLeavesEverythingAsItWas() {
        sh("""
                printf '#!/bin/sh\\necho not today; exit 1' >.git/hooks/pre-commit &&
                chmod +x .git/hooks/pre-commit && echo s >a.txt && git add a.txt && rm a.txt &&
                mkdir a.txt && echo u >a.txt/inner && echo n >new.txt""");
        String before = work(repo);
        sprig("commit", "--all", "-m", "x").fails(1, "not today");
        assertThat(work(repo)).isEqualTo(before);
    }

    @Test
    void onTheBasePushRebasesOnTheRemoteFirst() {
        Path peer = remote();
        commit(peer, "peer.txt", "x");
        sh(peer, "git push -q");
        edit(repo, 1, "x");
        write(repo.resolve("a.txt"), "stays");
        sprig("commit", "-m", "mine", "long.txt", "--push").ok();
        assertThat(sh("git -C ../origin.git log --format=%s -2 main")).isEqualTo("mine\nChange peer.txt");
        assertThat(sh("git status --porcelain")).isEqualTo(" M a.txt");
    }
}
