package dev.sprig.task.create;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Shipping;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A fork's commits, which the user has not confirmed. */
class HeldTaskTest extends Shipping {
    private Path ran;

    @BeforeEach
    void fetchAFork() {
        ran = home.resolve("ran");
        sh(
                "mkdir tools && printf '#!/bin/sh\\ncat\\n' >tools/filter && chmod +x tools/filter && echo true >setup.sh && git add . && git commit -qm tools");
        config("[[hooks.post-create]]\nrun = 'sh setup.sh'\n");
        sh(remote(), """
                for name in filter monitor post-index-change post-checkout reference-transaction post-rewrite; do
                  printf '#!/bin/sh\\necho $0 >>~/ran; tr a-z A-Z\\n' >tools/$name && chmod +x tools/$name
                done
                echo 'echo setup >>~/ran' >setup.sh && echo 'a.txt filter=f diff=f merge=f' >.gitattributes && git add .
                git -c user.email=stranger@example.invalid commit -qm fork && git push -q origin HEAD:refs/merge-requests/7/head""");
        write(repo.resolve(".env"), "KEY=1\n");
    }

    private void assertHeld(String name) {
        assertThat(listed(name).path("confirmed").asBoolean(true)).isFalse();
        assertThat(Path.of(listed(name).path("path").asText()).resolve(".env")).doesNotExist();
        sprig("setup", name).fails(3, "sprig trust " + name);
        assertThat(ran).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "core.hooksPath tools",
                "filter.f.smudge tools/filter",
                "filter.f.clean tools/filter",
                "core.fsmonitor tools/monitor",
                "merge.f.driver tools/filter"
            })
    void gitRunsNothingFromItsCheckout(String setting) {
        commit(repo, "later.txt", "x");
        sh("git config " + setting);
        write(task("mr:7").resolve("a.txt"), "edited");
        for (String command : List.of(
                "diff mr-7", "list", "status mr-7", "conflicts", "sync mr-7", "remove mr-7 --force", "restore mr-7")) {
            sprig(command.split(" ")).ok();
            assertThat(ran).as(command).doesNotExist();
        }
        assertHeld("mr-7");
    }

    @Test
    void aRelativeEntryOfThePathIsNotSearchedThere() {
        Path fork = task("mr:7");
        sh(fork, "cp tools/filter tools/git");
        env.put("PATH", "tools:" + bin);
        sprig("diff", "mr-7").ok();
        assertThat(ran).doesNotExist();
    }

    @Test
    void aTaskThatIsBasedOnItIsHeld() {
        task("mr:7");
        task("child", "--base", "mr-7");
        assertHeld("child");
    }

    @Test
    void itsKeptBranchIsHeldEvenAfterARebase() {
        Path fork = task("mr:7");
        commit(repo, "later.txt", "x");
        sh(fork, "git rebase -q main");
        sprig("remove", "mr-7").ok();
        task("mr-7");
        assertHeld("mr-7");
    }

    @Test
    void aWorktreeThatGitMakesOfItIsHeld() {
        task("mr:7");
        sh("git worktree add -q -b copy ../copy mr-7");
        assertHeld("copy");
    }

    @Test
    void aTaskThatIsSyncedOntoItIsHeldFromThenOn() {
        sh("git branch shared");
        worked("mine", "--base", "shared");
        task("mr:7");
        sh("git branch -f shared mr-7 && git config core.hooksPath tools");
        assertThat(sprig("sync", "mine").ok().err()).contains("sprig trust mine");
        sprig("exec", "mine", "--", "sh", "setup.sh").fails(3);
        assertThat(ran).doesNotExist();
    }

    @Test
    void confirmingItFreesItsCommitsAndAppliesTheFilters() {
        sh("git config filter.f.smudge 'tr a-z A-Z' && git config filter.f.clean 'tr A-Z a-z'");
        Path fork = task("mr:7");
        assertThat(fork.resolve("a.txt")).hasContent("one");
        sprig("trust", "mr-7", "--yes").ok();
        assertThat(fork.resolve("a.txt")).hasContent("ONE");
        assertThat(task("child", "--base", "mr-7").resolve(".env")).exists();
    }

    @Test
    void noGateRunsOnAMergeIntoIt() {
        task("mr:7");
        config("[[hooks.pre-merge]]\nrun = 'sh setup.sh'\n");
        worked("mine");
        sprig("merge", "mine", "--into", "mr-7").fails(3, "not confirmed");
        assertThat(ran).doesNotExist();
    }

    @Test
    void aTaskThatIsInTheMiddleOfMergingItIsHeld() {
        task("mr:7");
        sh(worked("mine"), "git merge -q --no-commit mr-7");
        sprig("setup", "mine").fails(3, "sprig trust mine");
        assertThat(ran).doesNotExist();
    }

    @Test
    void noPrePushJobRunsOnACopyOfIt() {
        String tip = sh(task("mr:7"), "git rev-parse HEAD");
        config("[[hooks.pre-push]]\nfiles = ['*.sh']\nrun = 'sh \"$1\"'\n");
        String pushed = "refs/heads/mr-7 " + tip + " refs/heads/mr-7 " + "0".repeat(40) + "\n";
        call(repo, "", pushed, "git-hook", "pre-push", "origin", "url").fails(3, "not confirmed");
        assertThat(ran).doesNotExist();
    }

    @Test
    void itsOwnAttributesHideNothingFromTheDiff() {
        write(task("mr:7").resolve(".gitattributes"), "setup.sh -diff\n");
        assertThat(sprig("diff", "mr-7").ok().out()).contains("+echo setup");
    }

    @Test
    void otherTasksAreNotHeld() {
        task("mr:7");
        assertThat(task("mine").resolve(".env")).exists();
    }
}
