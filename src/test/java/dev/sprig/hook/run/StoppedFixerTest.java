package dev.sprig.hook.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Scratch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A job whose time runs out when it has emptied a file. */
class StoppedFixerTest extends Scratch {
    private void job(boolean fix) {
        config("[[hooks.pre-commit]]\nfiles = ['*.txt']\ntimeout = '300ms'\nfix = " + fix
                + "\nrun = 'for f; do : >$f; done; sleep 60'");
    }

    @ParameterizedTest
    @CsvSource({
        "echo mine >a.txt; git add a.txt, hooks run pre-commit",
        "echo mine >a.txt, hooks run pre-commit --all-files",
        "true, hooks run pre-commit --all-files"
    })
    void aFixersFilesComeBack(String script, String command) {
        job(true);
        sh(script);
        String before = work(repo);
        sprig(command.split(" ")).fails(1, "timed out");
        assertThat(work(repo)).isEqualTo(before);
    }

    @Test
    void anUntrackedFileThatAFixerFindsItselfComesBackToo() {
        config("[[hooks.pre-commit]]\ntimeout = '300ms'\nfix = true\nrun = ': >loose.txt; sleep 60'");
        write(repo.resolve("loose.txt"), "mine");
        sprig("hooks", "run", "pre-commit").fails(1, "timed out");
        assertThat(repo.resolve("loose.txt")).hasContent("mine");
    }

    @Test
    void whatAnotherJobHadIsSetAside() {
        job(false);
        sh("echo mine >a.txt; git add a.txt");
        sprig("hooks", "run", "pre-commit").fails(1, "timed out", "other versions of a.txt");
        assertThat(sh("cat .git/sprig/replaced/*/a.txt")).isEqualTo("mine");
    }
}
