package dev.sprig.config.trust;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Scratch;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrustTest extends Scratch {
    private static final String JOB = "[[hooks.post-create]]\nrun = 'touch ran'\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                JOB,
                "[env]\nPATH = '.'",
                "path = '/var/tmp/{{slug}}'",
                "files.from = '~'",
                "templates.brief = '../x'",
                "files.render.x = '/etc/passwd'"
            })
    void whatRunsOrReachesOutsideIsRefusedBeforeAnythingChanges(String toml) {
        write(repo.resolve("sprig.toml"), toml);
        String before = projectState();
        sprig("new", "t", "--yes").fails(3, "sprig trust");
        assertThat(projectState()).isEqualTo(before);
    }

    @Test
    void thePromptShowsTheEntryAndItsAnswerIsKept() {
        write(repo.resolve("sprig.toml"), JOB);
        answering("n\n", "new", "a").fails(3, "touch ran", "sprig.toml:1");
        assertThat(Path.of(answering("y\n", "new", "a").ok().line(), "ran")).exists();
        assertThat(task("b").resolve("ran")).exists();
    }

    @Test
    void thePromptCannotBeFooledByControlCharacters() {
        write(repo.resolve("sprig.toml"), "[[hooks.post-create]]\nrun = \"evil\\r\\u001b[Knice\"\n");
        assertThat(answering("n\n", "trust").err()).contains("evil\\u000d\\u001b[Knice");
    }

    @Test
    void approvalLapsesWhenTheEntryChangesOrIsRevoked() {
        config(JOB);
        task("a");
        write(repo.resolve("sprig.toml"), JOB.replace("ran", "other"));
        sprig("new", "b").fails(3);
        sprig("trust").fails(3, "--yes");
        sprig("trust", "--yes").ok();
        task("b");
        sprig("trust", "--revoke").ok();
        sprig("new", "c").fails(3);
    }

    @Test
    void approvalDoesNotCarryOverToAnotherProject() {
        config(JOB);
        sh(root, "git clone -q shop other");
        sprigIn(root.resolve("other"), "new", "t").fails(3);
    }

    @Test
    void noHooksNeedsNoApprovalAndRunsNothing() {
        write(repo.resolve("sprig.toml"), JOB);
        assertThat(task("t", "--no-hooks").resolve("ran")).doesNotExist();
    }

    @Test
    void aLocalFileIsTheUsersUnlessItIsTracked() {
        write(repo.resolve("sprig.local.toml"), JOB);
        assertThat(task("a").resolve("ran")).exists();
        sh("git add sprig.local.toml");
        sprig("new", "b").fails(3);
    }
}
