package dev.sprig.task.trash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Scratch;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tasks whose folder is not where git has it. */
class LostFolderTest extends Scratch {
    @Test
    void cleanAndRemoveKeepATaskThatWasOnlyMoved() {
        write(task("t").resolve("a.txt"), "mine");
        sh(root, "mv shop.tasks/t shop.tasks/renamed");
        assertThat(sprig("clean", "--yes").ok().err()).contains("was moved to", "doctor --fix");
        sprig("remove", "t", "--force").fails(3, "was moved to");
        sprig("doctor", "--fix").ok();
        assertThat(sh(root.resolve("shop.tasks/renamed"), "git status --porcelain"))
                .isEqualTo(" M a.txt");
    }

    @Test
    void aFolderThatComesBackAfterItsRemovalIsLinkedAgain() {
        Path task = task("t");
        sh(task, "echo staged >a.txt && git add a.txt && echo edited >a.txt");
        String before = work(task);
        sh(root, "mkdir -p far/away && mv shop.tasks/t far/away/hidden");
        sprig("clean", "--yes").ok();
        sh(root, "mkdir -p shop.tasks && mv far/away/hidden shop.tasks/t");
        clockOffset = Duration.ofDays(15);
        sprig("clean", "--yes").ok();
        sprig("doctor", "--fix").ok();
        assertThat(work(task)).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "git clone -q shop other && git -C other worktree add -q ../shop.tasks/t",
                "mkdir -p shop.tasks/t && touch shop.tasks/t/a.txt"
            })
    void restoreLeavesAloneWhatStandsAtTheOldPlace(String script) {
        Path task = task("t");
        sh(root, "rm -r shop.tasks/t");
        sprig("remove", "t").ok();
        sh(root, script);
        Map<String, String> before = files(task);
        sprig("restore", "t").fails(3, "already exists");
        assertThat(files(task)).isEqualTo(before);
    }

    @Test
    void inACopyOfTheProjectDoctorsHintForgetsTheOriginalsTask() {
        Path task = task("t");
        sh(root, "cp -a shop copy");
        Path copy = root.resolve("copy");
        sh(sprigIn(copy, "doctor").out().replaceFirst("(?s).*`(rm -r [^`]*)`.*", "$1"));
        sprigIn(copy, "doctor").ok();
        assertThat(sh(task, "git branch --show-current")).isEqualTo("t");
    }

    @Test
    void aLineBreakInAFilesNameAddsNoLineToARefusal() {
        write(task("t").resolve("f\nRun this"), "x");
        assertThat(sprig("remove", "t").fails(3).err()).contains("f\\nRun this");
    }

    @Test
    void anUndoneCreationKeepsAFileThatSomebodyHasWrittenMeanwhile() {
        write(repo.resolve(".env"), "A=1\n");
        beforeGit("check-ignore*", "echo mine >notes.txt; exit 128");
        sprig("new", "t").fails(1, "notes.txt");
        assertThat(root.resolve("shop.tasks/t/notes.txt")).hasContent("mine");
        use("git");
        sprig("setup", "t").ok();
    }
}
