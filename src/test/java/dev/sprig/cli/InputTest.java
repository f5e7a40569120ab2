package dev.sprig.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Scratch;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of file that people write for sprig, as their editors save it. */
class InputTest extends Scratch {
    private static final String AGENT = "agent = 'cat'\nagents.cat.headless = ['cat']\n";

    private void save(Path file, String text, String form) throws IOException {
        String spaced = form.contains("spaces") ? text.replace("\n", "  \n") + "\n\n" : text;
        String marked = (form.contains("BOM") ? "\uFEFF" : "")
                + (form.contains("CRLF") ? spaced.replace("\n", "\r\n") : spaced);
        Files.write(file, marked.getBytes(Charset.forName(form.split(" ")[0])));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8 BOM CRLF", "UTF-8 spaces", "UTF-16LE BOM CRLF", "UTF-16BE BOM", "UTF-16LE"})
    void allReadLikeCleanOnes(String form) throws IOException {
        save(
                repo.resolve("sprig.toml"),
                AGENT + "env.PORT = '7'\nfiles.dotenv = '.env'\n[[hooks.commit-msg]]\nuse = 'conventional-commit'\n",
                form);
        save(repo.resolve(".env"), "NAME=café\nPORT=1\n", form);
        save(repo.resolve(".worktreeinclude"), "café.db\n", form);
        save(home.resolve("batch.toml"), "[[tasks]]\nname = 't'\nprompt-file = 'prompt.md'\n", form);
        save(home.resolve("prompt.md"), "Fix the café.\n", form);
        save(home.resolve("message"), "fix: the café\n\nIt was shut.\n", form);
        write(repo.resolve("café.db"), "x");
        sprig("trust", "-y").ok();
        sprig("run", "--batch", "~/batch.toml").ok();
        Path task = root.resolve("shop.tasks/t");
        assertThat(sprig("logs", "t").out()).contains("\nFix the café.");
        assertThat(task.resolve("café.db")).exists();
        String dotenv = Files.readString(task.resolve(".env"), Charset.forName(form.split(" ")[0]));
        assertThat(dotenv.replace("\uFEFF", "").strip().lines().map(String::strip))
                .containsExactly("NAME=café", "PORT=7");
        sprig("hooks", "run", "commit-msg", home.resolve("message").toString()).ok();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "base\u00A0= \"main\"|U+00A0",
                "base = “main”|curly quote",
                "```toml|backticks",
                "Base = \"main\"|nearest valid key is 'base'"
            })
    void whatCannotBeReadIsNamed(String line, String cause) {
        write(repo.resolve("sprig.toml"), line + "\n");
        sprig("list").fails(2, "sprig.toml:1", cause);
    }

    @Test
    void anotherCodePageAndAHugeFileAreRefused() throws IOException {
        config(AGENT);
        save(home.resolve("prompt.md"), "Fix the café.\n", "windows-1252");
        sprig("run", "t", "--headless", "--prompt-file", "~/prompt.md").fails(2, "prompt.md:1", "UTF-8");
        sprig("run", "t", "--headless", "--prompt-file", "/dev/zero").fails(2, "larger than 4 MB");
        write(repo.resolve("sprig.toml"), "#".repeat(5 << 20));
        sprig("list").fails(2, "larger than 4 MB");
        assertThat(root.resolve("shop.tasks")).doesNotExist();
    }
}
