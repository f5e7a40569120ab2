package dev.sprig.task.trash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Scratch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RemovalTest extends Scratch {
    @Test
    void aMergedBranchGoesWithItsTaskAndAnUnmergedOneStays() {
        task("fresh");
        commit(task("busy"), "b.txt", "x");
        commit(task("doomed"), "c.txt", "x");
        assertThat(sprig("remove", "fresh", "busy").ok().out())
                .contains("Removed fresh and its branch", "its branch busy stays");
        sprig("remove", "doomed", "--delete-branch").ok();
        assertThat(sh("git branch --format='%(refname:short)'")).isEqualTo("busy\nmain");
        assertThat(root.resolve("shop.tasks")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            echo x >a.txt                                                 | uncommitted changes (a.txt)
            git config status.showUntrackedFiles no; touch new            | uncommitted changes (new)
            git update-index --assume-unchanged a.txt; echo x >a.txt      | uncommitted changes (a.txt)
            git update-index --skip-worktree a.txt; echo x >a.txt         | uncommitted changes (a.txt)
            git init -q inner                                             | uncommitted changes (inner)
            git worktree lock --reason 'on a stick' .                     | is locked (on a stick)
            git switch -q --detach; git commit -q --allow-empty -m loose  | 1 commit on no branch
            git bisect start                                              | in the middle of a bisect
            echo garbage >"$(git rev-parse --git-path index)"             | could not be checked
            """)
    void workInTheTaskIsARefusal(String script, String reason) {
        Path task = task("t");
        sh(task, script);
        Map<String, String> before = files(task);
        sprig("remove", "t").fails(3, reason, "--force");
        assertThat(files(task)).isEqualTo(before);
    }

    @Test
    void aProcessInTheTaskIsARefusal() throws IOException {
        Process server = shell(task("t"), "exec sleep 60").start();
        try {
            sprig("remove", "t").fails(3, "is in use by", String.valueOf(server.pid()));
        } finally {
            server.destroy();
        }
    }

    @Test
    void workInASubmoduleIsARefusalAndSurvivesForce() {
        sh(root, """
                git clone -q shop lib && cd shop && git submodule -q add ../lib lib &&
                git config -f .gitmodules submodule.lib.ignore all && git add . && git commit -qm lib""");
        Path lib = task("t").resolve("lib");
        write(lib.resolve("a.txt"), "edit");
        sprig("remove", "t").fails(3, "lib/a.txt");
        sh(lib, "git commit -qam mine && git -C .. update-index --add lib && git -C .. commit -qm bump");
        sprig("remove", "t").fails(3, "unpushed commits");
        String before = work(lib);
        sprig("remove", "t", "--force").ok();
        sprig("restore", "t").ok();
        assertThat(work(lib)).isEqualTo(before);
    }

    @Test
    void theChecksAreRepeatedAfterThePreRemoveJobs() {
        config("[[hooks.pre-remove]]\nrun = 'echo dump >backup.sql'");
        Path task = task("t");
        sprig("remove", "t").fails(3, "backup.sql");
        assertThat(task.resolve("backup.sql")).exists();
    }

    @Test
    void aCommitByAPreRemoveJobKeepsTheBranch() {
        config("""
                [[hooks.pre-remove]]
                run = 'git commit -q --allow-empty -m late'
                [[hooks.post-remove]]
                run = 'echo $SPRIG_TASK >~/removed'""");
        task("t");
        sprig("remove", "t").ok();
        assertThat(sh("git log -1 --format=%s t; cat ~/removed")).isEqualTo("late\nt");
    }

    @Test
    void aBranchThatMovesAfterTheCheckIsKept() {
        task("t");
        beforeGit("update-ref\\ -d\\ refs/heads/*", "git branch -f t \"$(git commit-tree -p t -m late t^{tree})\"");
        assertThat(sprig("remove", "t").ok().err()).contains("kept the branch t");
        assertThat(sh("git log -1 --format=%s t")).isEqualTo("late");
    }

    @Test
    void otherTasksAreUntouchedEvenIfTheirFolderIsAway() {
        task("a");
        Path away = task("b");
        String before = work(away);
        sh(root, "mv shop.tasks/b unmounted");
        sprig("remove", "a").ok();
        sh(root, "mkdir -p shop.tasks && mv unmounted shop.tasks/b");
        assertThat(work(away)).isEqualTo(before);
    }

    @Test
    void aFolderThatIsNotTheRegisteredWorktreeStaysEvenWithForce() {
        Path task = task("t");
        sh(root, "rm -rf shop.tasks/t && git clone -q shop shop.tasks/t");
        sprig("remove", "t", "--force").fails(3, "is not the worktree");
        sh(root, "mv shop.tasks/t clone && ln -s ../clone shop.tasks/t");
        sprig("remove", "t", "--force").fails(3, "is not the worktree");
        assertThat(task.resolve("a.txt")).exists();
    }

    @Test
    void theMainCheckoutTheDefaultBranchAndNestedWorktreesStay() {
        sprig("remove", "--force").fails(3, "main checkout");
        sh(task("outer"), "git worktree add -q inner");
        sprig("remove", "outer", "--force").fails(3, "contains");
        sh("git switch -qc side && git worktree add -q ../trunk main");
        sprig("remove", "main", "--force").fails(3, "default branch");
    }

    @Test
    void aTaskWhoseFolderIsGoneCanBeCleared() {
        task("t");
        sh("rm -rf ../shop.tasks/t");
        assertThat(listed("t").path("state").asText()).isEqualTo("missing");
        sprig("remove", "t").ok();
        assertThat(listedIfThere("t").isMissingNode()).isTrue();
    }
}
