package dev.sprig.provision;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Scratch;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class FilesTest extends Scratch {
    @Test
    void copiesKeepModesLinksAndNames() {
        config("files.copy = ['local/']");
        sh("mkdir -p local/é && echo x >'local/é/ü n' && chmod 750 'local/é/ü n' && ln -s nowhere local/dangling");
        Path task = task("t");
        assertThat(files(task.resolve("local"))).hasSize(2).isEqualTo(files(repo.resolve("local")));
        assertThat(sh(task, "git status --porcelain")).isEmpty();
    }

    @Test
    void envFilesAreFoundAtAnyDepthButNotInIgnoredFoldersOrOtherWorktrees() {
        sh("""
                mkdir -p api/deep node_modules/x && git worktree add -q inner &&
                for d in . api/deep node_modules/x inner; do echo A=1 >$d/.env; done""");
        assertThat(files(task("t")).keySet())
                .filteredOn(path -> path.endsWith(".env"))
                .containsExactly(".env", "api/deep/.env");
    }

    @Test
    void worktreeincludeAddsPatternsAndCanNameAFileInAnIgnoredFolder() {
        sh("""
                mkdir -p node_modules/x && touch node_modules/x/keep node_modules/x/other a.db b.db .env &&
                printf '*.db\\n!b.db\\nnode_modules/x/keep\\n' >.worktreeinclude""");
        assertThat(files(task("t")))
                .containsKeys(".env", "a.db", "node_modules/x/keep")
                .doesNotContainKeys("b.db", "node_modules/x/other");
    }

    @Test
    void aLinkedFolderDoesNotShowInStatus() {
        config("files.link = ['node_modules/']");
        write(repo.resolve("node_modules/x"), "x");
        Path task = task("t");
        assertThat(task.resolve("node_modules")).isSymbolicLink();
        assertThat(sh(task, "git status --porcelain")).isEmpty();
        sprig("remove", "t").ok();
        sprig("clean", "--trash", "--yes").ok();
        assertThat(repo.resolve("node_modules/x")).exists();
    }

    @Test
    void aFileThatTheBranchTracksIsNotOverwritten() {
        sh("""
                git switch -qc other && echo tracked >.env && git add -f .env &&
                git commit -qm env && git switch -q main && echo local >.env""");
        assertThat(task("other").resolve(".env")).hasContent("tracked");
    }

    @Test
    void setupRefreshesWhatIsUntouchedAndKeepsWhatTheUserChanged() {
        sh("echo 1 >.env; echo 1 >.env.local");
        Path task = task("t");
        write(task.resolve(".env"), "mine");
        sh("echo 2 >.env; echo 2 >.env.local; echo 2 >.envrc");
        sprig("setup", "t").ok();
        assertThat(sh(task, "cat .env .env.local .envrc")).isEqualTo("mine2\n2");
        String before = work(task);
        sprig("setup", "t").ok();
        assertThat(work(task)).isEqualTo(before);
    }

    @Test
    void nothingIsWrittenOutsideTheWorktree() {
        sh("""
                mkdir ../outside && git switch -qc evil && ln -s "$1" api && git add api &&
                git commit -qm link && git switch -q main && mkdir api && echo A=1 >api/.env""", root + "/outside");
        assertThat(sprig("new", "evil").ok().err()).contains("left out api/.env");
        assertThat(root.resolve("outside")).isEmptyDirectory();
        config("files.render = { '../x' = '{{name}}' }");
        sprig("new", "t").fails(2, "not a file inside the worktree");
    }

    @Test
    void sharedFilesAreLaidOverAndTemplatesRendered() {
        write(root.resolve("shared/conf/app.ini"), "shared");
        write(root.resolve("shared/a.txt"), "must not win");
        write(repo.resolve("db.mustache"), "{{slug}} <{{port.db}}>");
        config("""
                ports = ['db']
                [files]
                from = '../shared'
                render = { 'conf/db' = 'db.mustache', inline = '{{branch}}' }""");
        Path task = task("a&b");
        assertThat(sh(task, "cat conf/app.ini conf/db inline a.txt; git status --porcelain"))
                .isEqualTo("shareda-b <" + listed("a&b").at("/ports/db") + ">a&bone");
    }

    @Test
    void dotenvKeepsEverythingButTheValuesItSets() {
        String text = "\uFEFF# top\r\nexport PORT=\"%s\" # web\r\nKEY='a\r\nPORT=inside'\r\n";
        write(repo.resolve(".env"), text.formatted("3000"));
        config("ports = ['web']\nfiles.dotenv = '.env'\n[env]\nPORT = '{{port.web}}'\nNAME = 'a $b'\n");
        assertThat(task("t").resolve(".env"))
                .hasBinaryContent((text.formatted(listed("t").at("/ports/web")) + "NAME='a $b'\r\n").getBytes(UTF_8));
    }

    @Test
    void dotenvIsNeverWrittenThroughALink() {
        write(repo.resolve(".env"), "A=1\n");
        config("files = { link = ['.env'], dotenv = '.env' }\nenv.B = '2'");
        assertThat(task("t").resolve(".env")).hasContent("A=1\nB=2");
        assertThat(repo.resolve(".env")).hasContent("A=1");
    }
}
