package dev.sprig.ship;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.testing.Shipping;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MergeQueueTest extends Shipping {
    @Test
    void aSquashLandsAndCanBeRestored() {
        Path dir = task("one");
        commitLine(dir, 1, "chore: prepare");
        commitLine(dir, 2, "feat: the thing");
        commitLine(dir, 3, "WIP");
        write(repo.resolve("a.txt"), "my edit");
        assertThat(sprig("merge", "one").ok().out()).contains("merged into main", "sprig restore one");
        assertThat(sh("git log -1 --format=%B; git status --porcelain; git branch"))
                .isEqualTo("feat: the thing\n\n* chore: prepare\n\n M a.txt\n* main");
        assertThat(dir).doesNotExist();
        sprig("restore", "one").ok();
        assertThat(listed("one").path("state").asText()).isEqualTo("merged");
        commitLine(dir, 2, "fix: again");
        sprig("merge", "one").ok();
        assertThat(sh("git log -1 --format=%B")).isEqualTo("fix: again");
    }

    @Test
    void theOtherMethodsKeepTheCommits() {
        worked("one");
        worked("two");
        worked("three");
        sh("git branch release");
        commit(repo, "base.txt", "x");
        sprig("merge", "one", "--rebase").ok();
        sprig("merge", "two", "--no-ff", "--keep").ok();
        sprig("merge", "three", "--into", "release", "-m", "own words").ok();
        assertThat(sh("git log --first-parent --format=%s -3"))
                .isEqualTo("Merge branch 'two' into main\nChange one.txt\nChange base.txt");
        assertThat(subjects("main..release")).containsExactly("own words");
        assertThat(sh("git branch --format='%(refname:short)'")).isEqualTo("main\nrelease\ntwo");
    }

    @Test
    void aQueueGatesEachOnTopOfTheLastAndGoesOn() {
        config("""
                [[hooks.pre-merge]]
                run = 'test -f .env && ! { test -f one.txt && test -f two.txt; }'
                [[hooks.post-merge]]
                run = 'echo "$PWD $(git diff --name-only ORIG_HEAD HEAD | xargs)" >>~/post'
                """);
        write(repo.resolve(".env"), "A=1\n");
        worked("one");
        Path two = worked("two");
        write(two.resolve("sprig.toml"), "");
        sh(two, "git commit -qam 'No gates'");
        worked("three");
        String before = work(two);
        JsonNode results = sprig("merge", "one", "two", "three", "--json")
                .fails(1, "pre-merge")
                .json()
                .path("results");
        assertThat(results.findValuesAsText("result")).containsExactly("merged", "failed", "merged");
        assertThat(work(two)).isEqualTo(before);
        assertThat(read(home.resolve("post"))).isEqualTo(repo + " one.txt three.txt\n");
    }

    @Test
    void aBaseThatMovesDuringTheGatesIsGatedAgain() {
        config("""
                [[hooks.pre-merge]]
                run = '''ls *.txt | xargs >>~/gates
                test -f ~/moved || { touch ~/moved; cd "$SPRIG_MAIN"; touch z.txt; git add .; git commit -qm between; }'''
                """);
        worked("one");
        sprig("merge", "one").ok();
        assertThat(read(home.resolve("gates"))).isEqualTo("a.txt long.txt one.txt\na.txt long.txt one.txt z.txt\n");
        assertThat(subjects("main").subList(0, 2)).containsExactly("Change one.txt", "between");
    }

    @ParameterizedTest
    @CsvSource({
        "echo mine >one.txt,one.txt",
        "echo mine >x.db,x.db",
        "echo mine >>long.txt,long.txt",
        "echo mine >dir,dir"
    })
    void nothingInTheBasesCheckoutIsDestroyed(String own, String file) {
        Path dir = worked("one");
        edit(dir, 1, "x");
        sh(dir, "mkdir dir && touch x.db dir/f && git add -f x.db dir long.txt && git commit -qm more");
        sh(own);
        String before = projectState();
        sprig("merge", "one").fails(3, file);
        assertThat(projectState()).isEqualTo(before);
    }

    @Test
    void whatCannotLandChangesNothing() {
        write(worked("dirty").resolve("loose.txt"), "x");
        task("fresh");
        commitLine(task("clash"), 3, "mine");
        commitLine(repo, 3, "theirs");
        String before = projectState();
        sprig("merge", "dirty").fails(3, "loose.txt");
        sprig("merge", "fresh").fails(1, "no commit of its own");
        sprig("merge", "clash").fails(1, "long.txt");
        sprig("merge", "main").fails(2);
        sprig("merge", "clash", "--into", "nowhere").fails(2);
        sprig("merge", "clash", "-n").fails(1, "long.txt");
        assertThat(projectState()).isEqualTo(before);
    }

    @Test
    void aStaleBaseDragsNothingIntoTheSquash() {
        Path peer = remote();
        commit(peer, "peer.txt", "x");
        sh(peer, "git push -q");
        worked("one");
        sprig("merge", "one", "--push").ok();
        assertThat(sh("git -C ../origin.git log -2 --format=%s --name-only main | grep ."))
                .isEqualTo("Change one.txt\none.txt\nChange peer.txt\npeer.txt");
    }

    @Test
    void theCommitIsSignedAndItsMessageChecked() {
        config("[[hooks.commit-msg]]\nuse = 'conventional-commit'\n");
        worked("one");
        program("signer", """
                cat >/dev/null; printf '\\n[GNUPG:] SIG_CREATED \\n' >&2
                printf -- '-----BEGIN PGP SIGNATURE-----\\nx\\n-----END PGP SIGNATURE-----\\n'""");
        sh("git config commit.gpgSign true && git config gpg.program signer");
        sprig("merge", "one").fails(1, "type", "-m");
        sprig("merge", "one", "-m", "feat: one").ok();
        assertThat(sh("git cat-file commit main")).contains("gpgsig", "feat: one");
    }

    @ParameterizedTest
    @ValueSource(strings = {"git revert --no-edit HEAD", "git revert -n HEAD && git commit -qm Back"})
    void afterARevertAllOfTheTaskLandsAgain(String revert) {
        Path dir = worked("one");
        commitLine(dir, 1, "second");
        sprig("merge", "one", "--keep").ok();
        sh(revert);
        assertThat(listed("one").path("state").asText()).isEqualTo("active");
        commit(dir, "fix.txt", "x");
        sprig("merge", "one").ok();
        assertThat(List.of(repo.resolve("one.txt"), repo.resolve("fix.txt"))).allMatch(Files::exists);
    }

    @Test
    void aChildOfASquashedAndRemovedParentLandsOnTheBase() {
        worked("parent");
        worked("child", "--base", "parent");
        sh("git merge -q --squash parent && git commit -qm squashed");
        sprig("remove", "parent").ok();
        assertThat(sprig("merge", "child").ok().out()).contains("into main");
    }

    @Test
    void aLastingBranchIsNotMergedByBeingPushedAndLandsOnItsBase() {
        remote();
        worked("develop");
        sprig("push", "develop").ok();
        assertThat(listed("develop").path("state").asText()).isEqualTo("fresh");
        commit(repo, "base.txt", "x");
        sprig("merge", "develop", "--no-ff").ok();
        assertThat(sh("git ls-files base.txt develop.txt; git branch --list develop"))
                .isEqualTo("base.txt\ndevelop.txt\n  develop");
    }

    @Test
    void aPushThatCouldNotGoOutIsRefusedFirst() {
        Path peer = remote();
        worked("one");
        commit(repo, "local.txt", "x");
        commit(peer, "peer.txt", "x");
        sh(peer, "git push -q");
        sprig("merge", "one", "--push").fails(3, "sprig sync main");
        assertThat(repo.resolve("one.txt")).doesNotExist();
    }
}
