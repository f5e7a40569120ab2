package dev.sprig.task.event;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.config.Event;
import dev.sprig.host.text.ShellWords;
import dev.sprig.testing.InTmux;
import dev.sprig.testing.TestFiles;
import dev.sprig.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class EventsIT extends InTmux {
    @Test
    void everyGitEventFiresAlsoIfItIsConfiguredAfterTheInstall() {
        remote();
        sprig("hooks", "install").ok();
        config(Event.gitHooks().stream()
                .map(event -> "[[hooks.%1$s]]\nrun = 'echo %1$s >>~/log'\n".formatted(event.key()))
                .collect(Collectors.joining()));
        sh("""
                git switch -qc side && git commit -q --allow-empty -m x &&
                git commit -q --amend --allow-empty -m y && git rebase -qf main &&
                git switch -q main && git merge -q --no-ff -m m side && git push -q""");
        assertThat(read(home.resolve("log")).lines())
                .containsAll(Event.gitHooks().stream().map(Event::key).toList());
    }

    @Test
    void aJobAfterACheckoutOrMergeRunsOnlyIfItsFilesChanged() {
        sh("git switch -qc side && touch lock.json && git add . && git commit -qm lock && git switch -q main");
        write(repo.resolve("sprig.local.toml"), """
                [[hooks.post-checkout]]
                files = ['lock.json']
                run = 'echo checkout >>~/log'
                [[hooks.post-merge]]
                files = ['*.json']
                run = 'echo "$@" >>~/log'""");
        sprig("hooks", "install").ok();
        sh("git switch -qc same && git switch -q side && git switch -q main && git merge -q side");
        assertThat(home.resolve("log")).hasContent("checkout\ncheckout\nlock.json");
    }

    @Test
    void aPushCoversEveryRefAndEachJobGetsTheInput() {
        config("""
                [[hooks.pre-push]]
                run = 'cat >~/first'
                [[hooks.pre-push]]
                run = 'cat >~/second'
                [[hooks.pre-push]]
                files = ['*.js']
                run = 'cat "$@" >>~/content'
                """);
        remote();
        sh("""
                git push -q origin main:doomed && git switch -qc new && echo other >n.js &&
                git add . && git commit -qm n && git switch -q main""");
        commit(repo, "m.js", "here\n");
        sprig("hooks", "install").ok();
        sh("git push -q origin main new :doomed");
        assertThat(read(home.resolve("first")).lines()).hasSize(3);
        assertThat(home.resolve("second")).hasSameBinaryContentAs(home.resolve("first"));
        assertThat(read(home.resolve("content")).lines()).containsExactlyInAnyOrder("here", "other");
        assertThat(sh("git status --porcelain --ignored")).isEmpty();
    }

    @Test
    void aPushIsStoppedByASecretInAnyOfItsCommitsOrByDeletingAProtectedBranch() {
        config("""
                [[hooks.pre-push]]
                use = 'secrets'
                [[hooks.pre-push]]
                use = 'protect-branch'
                [[hooks.pre-push]]
                use = 'conventional-commit'""");
        remote();
        sh("""
                git push -q origin main:develop; git switch -qc side; echo A=1 >.env; git add -f .env
                git commit -qm Oops; git rm -q .env; git commit -qm 'fix: gone'""");
        sprig("hooks", "install").ok();
        trySh(repo, "git push origin side").fails(1, ".env: an env file", "colon: Oops", "Nothing was pushed");
        trySh(repo, "git push origin :develop").fails(1, "develop is a protected branch");
    }

    @Test
    void gitLfsKeepsWorking() {
        use("git-lfs");
        remote();
        sh("git lfs install && git lfs track '*.bin'");
        config("[[hooks.pre-push]]\nrun = 'cat >~/job'\n[[hooks.pre-commit]]\nuse = 'large-files'\nmax = '1KB'");
        sprig("hooks", "install").ok();
        sh(
                task("t"),
                "seq 9999 >x.bin && git lfs track '*.bin' && git add . && git commit -qm lfs && git push -q origin t");
        assertThat(TestFiles.below(root.resolve("origin.git/lfs/objects"))).hasSize(1);
        assertThat(home.resolve("job")).content().contains("refs/heads/t");
    }

    @Test
    void huskyKeepsWorkingAlsoInTasksAndAfterItInstallsAgain() {
        use("node");
        String husky = "node " + ShellWords.quote(Tools.npm("husky/bin.js").toString());
        sh(husky + " && echo 'echo husky \"$1\" >>~/log' >.husky/commit-msg && git add . && git commit -qnm husky");
        config("[[hooks.post-create]]\nrun = \"" + husky
                + "\"\n[[hooks.commit-msg]]\nrun = 'echo sprig \"$1\" >>~/log'");
        Map<String, String> before = files(repo.resolve(".husky"));
        sprig("hooks", "install").ok();
        for (Path dir : List.of(repo, task("t"))) {
            assertThat(sh(dir, """
                rm -f ~/log; git commit -q --allow-empty -m x
                sed 's/ .*COMMIT_EDITMSG//' ~/log; git status --porcelain""")).isEqualTo("husky\nsprig");
        }
        sprig("hooks", "uninstall").ok();
        assertThat(files(repo.resolve(".husky"))).isEqualTo(before);
    }

    @Test
    void theChecklistAsksOnTheTerminalOfARealCommit() {
        config("[[hooks.commit-msg]]\nuse = 'checklist'\nitems = ['Tests added', 'Docs updated']");
        sprig("hooks", "install").ok();
        terminal();
        type("git commit --allow-empty -m Done");
        see("Tests added [y/N]");
        type("y");
        see("Docs updated [y/N]");
        type("");
        see("] Done");
        assertThat(sh("git log -1 --format=%B")).isEqualTo("Done\n\nTODO: Docs updated");
    }
}
