package dev.sprig.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.testing.Scratch;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigTest extends Scratch {
    @Test
    void laterLayersWinAndEachValueShowsItsOrigin() {
        write(home.resolve(".config/sprig/config.toml"), "editor = 'zed'\nbranch = 'me/{{name}}'\n");
        config("\nbranch = 'team/{{name}}'\nagent = 'codex'\n");
        write(repo.resolve("sprig.local.toml"), "agent = 'shell'\n");
        assertThat(sprig("config").ok().out())
                .containsPattern("editor = \"zed\" +# .*/config.toml:1")
                .containsPattern("branch = \"team/\\{\\{name}}\" +# .*/sprig.toml:2")
                .containsPattern("agent = \"shell\" +# .*/sprig.local.toml:1")
                .containsPattern("base = \"main\" +# default");
    }

    @Test
    void jobsAddUpAndALaterOneOfTheSameNameReplaces() {
        config("""
                [[hooks.post-create]]
                name = 'a'
                run = 'echo shared >>log'
                [[hooks.post-create]]
                name = 'b'
                run = 'echo b >>log'
                """);
        write(repo.resolve("sprig.local.toml"), """
                [[hooks.post-create]]
                name = 'a'
                run = 'echo own >>log'
                [[hooks.post-create]]
                run = 'echo c >>log'
                """);
        assertThat(task("t").resolve("log")).hasContent("own\nb\nc");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            base = 'main'\\nprots = ['web']                | sprig.toml:2 | nearest valid key is 'ports'
            [files]\\n\\ncopy = '.env'                     | sprig.toml:3 | must be a list of texts
            [[hooks.pre-comit]]\\nrun = 'x'                | sprig.toml:1 | nearest valid key is 'pre-commit'
            [[hooks.post-create]]\\nrun = 'x'\\ntimeot = 1 | sprig.toml:3 | nearest valid key is 'timeout'
            [[hooks.post-create]]\\nuse = 'instal'         | sprig.toml:2 | the nearest is 'install'
            [files]\\nbase = 'main'                        | sprig.toml:2 | top-level key
            \\nbase = main                                 | sprig.toml:2 | not valid TOML
            """)
    void aMistakeNamesFileLineAndRemedy(String toml, String place, String remedy) {
        write(repo.resolve("sprig.toml"), toml.replace("\\n", "\n"));
        String before = projectState();
        sprig("new", "t").fails(2, place, remedy);
        assertThat(projectState()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void filesWithABomAndCrlfReadLikeCleanOnes(String encoding) throws IOException {
        Charset charset = Charset.forName(encoding);
        Files.writeString(
                repo.resolve("sprig.toml"),
                "\uFEFFbranch = 'é/{{name}}'\r\n[agents.echo]\r\nheadless = ['cat']\r\n",
                charset);
        Files.writeString(repo.resolve(".worktreeinclude"), "\uFEFFé.db\r\n# comment\r\n", charset);
        Files.writeString(root.resolve("prompt"), "\uFEFFone é\r\ntwo", charset);
        write(repo.resolve("é.db"), "data");
        sprig("trust", "-y").ok();
        JsonNode run = sprig("run", "t", "--agent", "echo", "--headless", "--prompt-file", "../prompt", "--json")
                .ok()
                .json();
        assertThat(run.path("branch").asText()).isEqualTo("é/t");
        assertThat(run.path("message").asText()).isEqualTo("one é\ntwo");
        assertThat(Path.of(run.path("path").asText(), "é.db")).hasContent("data");
    }

    @Test
    void aTaskCannotChangeItsOwnSettings() {
        config("[env]\nMODE = 'strict'\n");
        Path task = task("t");
        write(task.resolve("sprig.toml"), "[env]\nMODE = 'lax'\n");
        assertThat(sprigIn(task, "exec", "--json", "--", "sh", "-c", "echo $MODE")
                        .ok()
                        .json()
                        .at("/results/0/stdout")
                        .asText())
                .isEqualTo("strict\n");
    }

    @Test
    void configShowsNoSecret() {
        write(
                repo.resolve("sprig.local.toml"),
                "[env]\nAPI_TOKEN = 'hunter2hunter2'\nDB = 'postgres://me:swordfish99@localhost/db'\n");
        assertThat(sprig("config").ok().out()).contains("env.API_TOKEN").doesNotContain("hunter2", "swordfish");
    }
}
