package dev.sprig.provision.generate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Scratch;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that sprig wrote, and that the user has edited since. */
class EditedFilesTest extends Scratch {
    @Test
    void aNewEnvKeyDoesNotOverwriteTheUsersOwnValue() {
        write(repo.resolve(".env"), "COPIED=main\n");
        config("files.dotenv = '.env'\nenv.A = '1'\n");
        Path file = task("t").resolve(".env");
        write(file, read(file) + "DB=mine\n");
        config("files.dotenv = '.env'\nenv = { A = '1', DB = 'team', COPIED = 'task' }\n");
        assertThat(sprig("setup", "t").ok().err()).contains("kept your own DB");
        assertThat(read(file)).isEqualTo("COPIED=task\nA=1\nDB=mine\n");
    }

    @Test
    void anEditThatIsSavedWhileAPostAssembleJobRunsIsSetAside() {
        write(repo.resolve("layer/f"), "one\n");
        config("[[layers]]\npath = 'layer'\n[[hooks.post-assemble]]\nrun = 'echo mine >>workspace/f'");
        sprig("assemble").ok();
        write(repo.resolve("layer/f"), "two\n");
        assertThat(sprig("assemble").ok().err()).contains("other versions of f");
        assertThat(sh("cat .git/sprig/replaced/*/f")).isEqualTo("one\nmine");
    }

    @Test
    void anEditedBriefStays() {
        Path brief = task("t").resolve(".sprig/AGENTS.md");
        write(brief, "my notes");
        config("ports = ['web']");
        assertThat(sprig("setup", "t").ok().err()).contains("kept your own " + brief);
        assertThat(brief).hasContent("my notes");
    }

    @Test
    void anEditInsideTheBlockOfAgentsMdIsSetAside() {
        sprig("agents-md").ok();
        Path file = repo.resolve("AGENTS.md");
        write(file, read(file).replace("<!-- sprig:end", "my rule\n<!-- sprig:end"));
        assertThat(sprig("agents-md").ok().err()).contains("other versions of AGENTS.md");
        assertThat(sh("cat .git/sprig/replaced/*/AGENTS.md")).contains("my rule");
    }

    @ParameterizedTest
    @ValueSource(strings = {"install", "uninstall"})
    void anEditedShimIsKept(String command) {
        sprig("hooks", "install").ok();
        sh("echo '# my line' >>.git/hooks/pre-commit");
        assertThat(sprig("hooks", command).ok().err()).contains("was edited");
        assertThat(sh("cat .git/hooks.before-sprig/pre-commit.replaced-*")).endsWith("# my line");
    }
}
