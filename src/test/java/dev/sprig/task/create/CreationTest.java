package dev.sprig.task.create;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Run;
import dev.sprig.testing.Scratch;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CreationTest extends Scratch {
    @Test
    void printsThePathOfACleanWorktreeOnANewBranchWithoutUpstream() {
        remote();
        Run run = sprig("new", "fix-login").ok();
        Path task = root.resolve("shop.tasks/fix-login");
        assertThat(run).isEqualTo(new Run(0, task + "\n", ""));
        assertThat(sh(task, "git status --porcelain --branch")).isEqualTo("## fix-login");
        assertThat(task.resolve("a.txt")).hasContent("one");
        assertThat(listed("fix-login").path("state").asText()).isEqualTo("fresh");
    }

    @Test
    void startsFromTheFetchedBase() {
        Path peer = remote();
        commit(peer, "new.txt", "x");
        sh(peer, "git push -q");
        assertThat(task("stale", "--no-fetch").resolve("new.txt")).doesNotExist();
        assertThat(task("fresh").resolve("new.txt")).exists();
    }

    @Test
    void aFailedFetchIsAWarning() {
        remote();
        sh("rm -rf ../origin.git");
        assertThat(sprig("new", "t").ok().err()).contains("could not fetch from origin");
    }

    @Test
    void aBranchOnOneRemoteIsTrackedAndOnTwoIsRefused() {
        Path peer = remote();
        commit(peer, "theirs.txt", "x");
        sh(peer, "git push -q origin HEAD:refs/heads/theirs HEAD:refs/heads/both");
        assertThat(sh(task("theirs"), "cat theirs.txt; git rev-parse --abbrev-ref @{u}"))
                .isEqualTo("xorigin/theirs");
        sh("git remote add second ../origin.git && git fetch -q --all");
        sprig("new", "both").fails(2, "origin, second");
    }

    @Test
    void takesAnExistingBranchABaseOrNoBranch() {
        sh("git branch old && git tag v1");
        commit(repo, "b.txt", "x");
        assertThat(task("old").resolve("b.txt")).doesNotExist();
        assertThat(sh(task("named", "--branch", "x/y", "--base", "old"), "git branch --show-current; ls"))
                .isEqualTo("x/y\na.txt");
        assertThat(listed("named").path("base").asText()).isEqualTo("old");
        assertThat(sh(task("loose", "--detach", "--base", "v1"), "git branch --show-current; ls"))
                .isEqualTo("a.txt");
        sprig("new", "t", "--base", "mian").fails(2, "Did you mean main?");
    }

    @ParameterizedTest
    @CsvSource({"Fix the user's login!, fix-the-users-login", "feat/x, feat-x", "修正, 修正", "Über Größe, über-größe"})
    void aNameBecomesAFolder(String name, String folder) {
        assertThat(task(name)).isEqualTo(root.resolve("shop.tasks").resolve(folder));
        assertThat(sprig("path", name).ok().line()).endsWith(folder);
    }

    @ParameterizedTest
    @CsvSource({
        "feat, feat/x",
        "feat/x, feat",
        "a/b, a-b",
        "Case, case",
        "same, same",
        "ok, -x",
        "ok, ..",
        "ok, a..b",
        "ok, main"
    })
    void aNameThatCollidesOrIsInvalidIsRefusedCleanly(String first, String second) {
        task(first);
        String before = projectState();
        Run run = sprig("new", "--", second);
        assertThat(run.status()).isIn(1, 2);
        assertThat(run.err().lines()).hasSize(2);
        assertThat(projectState()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"worktree\\ add*", "*read-tree*", "check-ignore*"})
    void aFailureLeavesNoBranchFolderLeaseOrRecord(String failing) {
        config("ports = ['web']");
        write(repo.resolve(".env"), "A=1");
        String before = projectState();
        beforeGit(failing, "echo 'fatal: broken' >&2; exit 128");
        sprig("new", "t").fails(1, "broken");
        assertThat(projectState()).isEqualTo(before);
    }

    @Test
    void aFailedJobKeepsTheTaskAndSetupFinishesIt() {
        config("[[hooks.post-create]]\nname = 'deps'\nrun = 'cat .env; test -e ~/fixed'\n");
        write(repo.resolve(".env"), "API_KEY=k3y-0f-the-shop\n");
        Path log = repo.resolve(".git/sprig/tasks/t/post-create.log");
        sprig("new", "t").fails(1, "deps", log.toString(), "sprig setup t");
        assertThat(read(log)).contains("API_KEY=").doesNotContain("k3y");
        write(home.resolve("fixed"), "");
        assertThat(sprig("setup", "t").ok().out()).contains("t is ready");
    }

    @Test
    void aDryRunShowsTheStepsAndChangesNothing() {
        String before = projectState();
        assertThat(sprig("new", "t", "-n").ok().out()).contains("create the branch t from main", "add the worktree");
        assertThat(projectState()).isEqualTo(before);
    }

    @Test
    void aFolderInTheWayIsLeftAlone() {
        write(root.resolve("shop.tasks/t/mine"), "x");
        sprig("new", "t").fails(3, "already exists");
        assertThat(root.resolve("shop.tasks/t/mine")).exists();
    }

    @Test
    void carryMovesStagedUnstagedAndUntrackedChangesWithoutTheStash() {
        commit(repo, "gone.txt", "x");
        sh("""
                echo staged >a.txt; git add a.txt; echo unstaged >>a.txt; rm gone.txt; mkdir d
                echo n >'d/new *'; echo i >intended; git add -N intended; echo A=1 >.env""");
        String changes = "git status --porcelain -uall; git diff; git diff --cached";
        String before = sh(changes);
        assertThat(sh(task("t", "--carry"), changes)).isEqualTo(before);
        assertThat(sh("git status --porcelain; git stash list; cat .env")).isEqualTo("A=1");
    }

    @Test
    void aCarryThatCannotWorkLeavesTheChangesWhereTheyAre() {
        sh("git branch old");
        commit(repo, "a.txt", "two");
        write(repo.resolve("a.txt"), "mine");
        String before = projectState();
        sprig("new", "t", "--carry", "--base", "old").fails(3, "a.txt");
        beforeGit("update-index*", "exit 1");
        sprig("new", "t", "--carry").fails(1);
        assertThat(projectState()).isEqualTo(before);
    }
}
