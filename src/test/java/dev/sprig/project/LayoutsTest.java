package dev.sprig.project;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Scratch;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LayoutsTest extends Scratch {
    /** Each script makes a project from the repository {@code shop}, and goes to where the user would stand. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            plain clone      | p.tasks/t   | git clone -q shop p && cd p
            .bare            | p/t         | git clone -q --bare shop p/.bare && cd p && echo 'gitdir: ./.bare' >.git && git worktree add -q main && cd main
            """)
    void aTaskIsCreatedListedRemovedAndRestoredInTheCommonLayouts(String layout, String expected, String script) {
        aTaskIsCreatedListedRemovedAndRestored(layout, expected, script);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            subfolder        | p.tasks/t   | git clone -q shop p && mkdir p/sub && cd p/sub
            bare at .git     | p/t         | git clone -q --bare shop p/.git && cd p && git worktree add -q main
            bare, no checkout| p/t         | git clone -q --bare shop p/.bare && cd p && echo 'gitdir: ./.bare' >.git
            name.git         | p/t         | git clone -q --bare shop p/p.git && cd p && git -C p.git worktree add -q ../main
            git dir elsewhere| p.tasks/t   | git clone -q --separate-git-dir elsewhere shop p && cd p
            other remote name| p.tasks/t   | git clone -q -o upstream shop p && cd p
            shallow          | p.tasks/t   | git clone -q --depth 1 "file://$PWD/shop" p && cd p
            partial          | p.tasks/t   | git -C shop config uploadpack.allowFilter true && git clone -q --filter=blob:none "file://$PWD/shop" p && cd p
            packed refs      | p.tasks/t   | git clone -q shop p && cd p && git pack-refs --all
            refs git must read | p.tasks/t | git clone -q shop p && cd p && mkdir .git/reftable
            SHA-256          | p.tasks/t   | git init -q --object-format=sha256 p && cd p && echo one >a.txt && git add . && git commit -qm x
            spaces           | a b/p q.tasks/t | git clone -q shop 'a b/p q' && cd 'a b/p q'
            symlink          | real/p.tasks/t  | git clone -q shop real/p && ln -s real/p link && cd link
            """)
    @Tag("slow")
    void aTaskIsCreatedListedRemovedAndRestored(String layout, String expected, String script) {
        String here = sh(root, script + " && pwd");
        Path task = Path.of(sprigIn(root, "-C", here, "new", "t").ok().line());
        assertThat(task).isEqualTo(root.resolve(expected));
        assertThat(sh(task, "cat a.txt; git status --porcelain")).isEqualTo("one");
        assertThat(sprigIn(task, "new", "sibling").ok().line())
                .isEqualTo(task.resolveSibling("sibling").toString());
        commit(task, "b.txt", "mine");
        sh(task, "echo staged >a.txt && git add a.txt");
        String before = work(task);
        sprigIn(root, "-C", here, "remove", "t", "--force", "--delete-branch").ok();
        assertThat(sprigIn(root, "-C", here, "list").ok().out())
                .contains("sibling")
                .doesNotContain("\nt ");
        sh(task.resolveSibling("sibling"), "git reflog expire --expire=now --all && git gc -q --prune=now");
        sprigIn(root, "-C", here, "restore", "t").ok();
        assertThat(work(task)).isEqualTo(before);
        sh(task, "git fsck --no-dangling");
    }

    @Test
    void aRepositoryWithNoCommitYet() {
        sh(root, "git init -q empty");
        Path empty = root.resolve("empty");
        Path task = Path.of(sprigIn(empty, "new", "t").ok().line());
        sprigIn(empty, "list").ok();
        commit(task, "first", "x");
        assertThat(sh(task, "git branch --show-current; git rev-list --count HEAD"))
                .isEqualTo("t\n1");
        sprigIn(empty, "remove", "t").ok();
        assertThat(sh(empty, "git branch --format='%(refname:short)'")).isEqualTo("t");
    }

    @Test
    void aSparseCheckoutStaysSparse() {
        commit(repo, "in/x", "x");
        commit(repo, "out/y", "y");
        sh("git sparse-checkout set --sparse-index in");
        Path task = task("t");
        assertThat(sh(task, "ls; git status --porcelain")).isEqualTo("a.txt\nin");
        sprig("remove", "t").ok();
        sprig("restore", "t").ok();
        assertThat(sh(task, "ls; git status --porcelain")).isEqualTo("a.txt\nin");
    }

    @Test
    void submodulesComeFromLocalObjects() {
        sh(root, """
                git clone -q shop lib && cd shop && git submodule -q add ../lib vendor/lib &&
                git commit -qm lib && mv ../lib ../unreachable""");
        Path task = task("t");
        assertThat(task.resolve("vendor/lib/a.txt")).hasContent("one");
        assertThat(sh(task, "git status --porcelain; git -C vendor/lib remote get-url origin"))
                .isEqualTo(root + "/lib");
        sprig("remove", "t").ok();
    }

    @Test
    void lfsFilesAreRealFiles() {
        use("git-lfs");
        sh("git lfs install && git lfs track '*.bin' && echo big >x.bin && git add . && git commit -qm lfs");
        assertThat(sh(task("t"), "cat x.bin; git status --porcelain")).isEqualTo("big");
    }
}
