package dev.sprig.cli.term;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.host.Environment;
import dev.sprig.testing.Run;
import dev.sprig.testing.Scratch;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrinterTest extends Scratch {
    private static final String CONTROLS = "\033]0;x\007\033[8m\u009b2J\u202e";
    private static final String ANY_CONTROL = "[\\x00-\\x08\\x0b-\\x1f\\x7f-\\x9f\\u202e]";
    private static final String SECRETS = """
            wrapper = ["env", "API_TOKEN=madeup-1", "tool", "--token", "madeup-2", "--api-key=madeup-3"]
            [env]
            DB = "postgres://me:madeup-4@localhost/db"
            MY_SECRET = "madeup-5"
            [[layers]]
            url = "https://me:made@madeup-6@example.invalid/base.git"
            [[hooks.pre-merge]]
            run = "true https://somebody-else:madeup-7-that-is-long@example.invalid --password madeup-8"
            env = { OTHER_TOKEN = "madeup-9" }
            """;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "config",
                "config --json",
                "trust",
                "trust --json --yes",
                "hooks list",
                "hooks list --json",
                "doctor",
                "new t -v",
                "new t --json"
            })
    void secretsInTheConfigurationAreMasked(String command) {
        write(repo.resolve("sprig.toml"), SECRETS);
        Run run = sprig(command.split(" "));
        assertThat(run.out() + run.err()).isNotEmpty().doesNotContain("madeup", "internal error");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "TOKEN=$(./evil)",
                "TOKEN=madeup-1;./evil",
                "TOKEN=evil-tool-9; $TOKEN",
                "> --token ./evil",
                "> --token evil-program",
                "TOKEN=`./evil`",
                "x https://a:$(evil)@b",
                "node --token evil.js",
                "SECRET=\"x; evil now\""
            })
    void noMaskHidesWhatWouldRun(String command) {
        program("evil-program", "true");
        write(repo.resolve(".env"), "A_SECRET='" + command + "'\n");
        write(repo.resolve("sprig.toml"), "[[hooks.post-create]]\nrun = '" + command + "'\n");
        assertThat(answering("n\n", "new", "t").fails(3).err()).containsPattern("run = .*evil");
    }

    @Test
    void aJobsOutputIsMaskedAndCannotControlTheTerminal() {
        env.put("CI_TOKEN", "madeup-from-shell");
        write(repo.resolve(".env"), "STRIPE_SECRET=madeup-from-file\n");
        write(repo.resolve("noise"), CONTROLS);
        config("[[hooks.pre-merge]]\nrun = 'cat noise; cut -d= -f2 .env; echo $CI_TOKEN; exit 1'\n");
        Run run = sprig("hooks", "run", "pre-merge").fails(1, "\\u001b]0;x", "***");
        assertThat(run.out() + run.err()).doesNotContain("madeup").doesNotContainPattern(ANY_CONTROL);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "status t",
                "list -l",
                "diff t",
                "diff t --stat",
                "remove t",
                "remove t --force -n",
                "merge t -n -v",
                "release notes",
                "status t --json"
            })
    void namesAndMessagesCannotControlTheTerminal(String command) {
        Path task = task("t");
        commit(task, "a" + CONTROLS, CONTROLS);
        write(task.resolve("b" + CONTROLS), CONTROLS);
        Run run = call(repo, "12", "", command.split(" "));
        assertThat(run.out() + run.err()).isNotEmpty().doesNotContainPattern(ANY_CONTROL);
    }

    @Test
    void whatProgramsReadIsExact() {
        write(repo.resolve("sprig.local.toml"), "path = \"../token=abcd\\u001b/{{slug}}\"");
        Path task = task("t");
        assertThat(task).isEqualTo(root.resolve("token=abcd\033/t"));
        assertThat(sprig("path", "t").line()).isEqualTo(task.toString());
        assertThat(sprig("path", "t", "--json").json().path("path").asText()).isEqualTo(task.toString());
        assertThat(call(repo, "1", "", "path", "t").out()).doesNotContainPattern(ANY_CONTROL);
        String text = "call(token=value)" + CONTROLS + "\r\n";
        write(task.resolve("b.txt"), text);
        assertThat(sprig("diff", "t", "--json").json().path("patch").asText()).contains(text);
        write(root.resolve("patch"), sprig("diff", "t").ok().out());
        sh("git apply ../patch");
        assertThat(read(repo.resolve("b.txt"))).isEqualTo(text);
    }

    @Test
    void onlySprigsOwnColoursReachTheTerminal() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(InputStream.nullInputStream(), out, out, "12", new Environment(env));
        terminal.print(terminal.colours('1').red("a\033[32m\0c[2J\0"));
        assertThat(out.toString(UTF_8)).isEqualTo("\033[31ma\\u001b[32m\\u0000c[2J\\u0000\033[0m\n");
    }
}
