package dev.sprig.task.trash;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.testing.Scratch;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class RestorationTest extends Scratch {
    private static final String COLLECT = "git reflog expire --expire=now --all && git gc -q --prune=now";

    @Test
    void everythingComesBackByteForByteAfterGarbageCollection() {
        config("ports = ['web']");
        Path task = task("t");
        commit(task, "b.txt", "committed");
        sh(task, """
                echo staged >a.txt; git add a.txt; echo unstaged >>a.txt
                printf '\\377\\0' >'new\nline'; chmod 700 new*
                ln -s / link; echo SECRET=s3cr3t >.env; echo rows >x.db""");
        String before = work(task);
        JsonNode listed = listed("t");
        sprig("remove", "t", "--force", "--delete-branch").ok();
        assertThat(task).doesNotExist();
        assertThat(sh("git cat-file --batch-all-objects --batch")).doesNotContain("s3cr3t", "rows");
        assertThat(sh("ls -ld .git/sprig/trash")).startsWith("drwx------");
        sh(COLLECT);
        sprig("restore", "t").ok();
        assertThat(work(task)).isEqualTo(before);
        assertThat(listed("t")).isEqualTo(listed);
        assertThat(sh(task, "git fsck --no-dangling; git show :a.txt; git for-each-ref refs/sprig"))
                .isEqualTo("staged");
    }

    @Test
    void aRebaseInConflictGoesOnAfterwards() {
        Path task = task("t");
        commit(task, "a.txt", "mine\n");
        commit(task, "b.txt", "later\n");
        commit(repo, "a.txt", "theirs\n");
        trySh(task, "git rebase main").fails(1);
        String before = work(task);
        sprig("remove", "t", "--force", "--delete-branch").ok();
        sh(COLLECT);
        sprig("restore", "t").ok();
        assertThat(work(task)).isEqualTo(before);
        assertThat(sh(task, """
                echo both >a.txt && git add . &&
                GIT_EDITOR=true git rebase --continue >/dev/null && git branch --show-current &&
                cat b.txt""")).isEqualTo("t\nlater");
    }

    @Test
    void onlyRebuildableFoldersAreDroppedAndTheyAreNamed() {
        Path task = task("t");
        sh(task, """
                mkdir -p node_modules target && touch node_modules/x target/notes &&
                echo target/ >>"$(git rev-parse --git-path info/exclude)\"""");
        assertThat(sprig("remove", "t").ok().out()).endsWith("rebuilt: node_modules\n");
        assertThat(sprig("restore", "t").ok().err()).contains("node_modules", "sprig setup t");
        assertThat(files(task)).containsKey("target/notes").doesNotContainKey("node_modules/x");
    }

    @Test
    void nothingNewerIsOverwritten() {
        commit(task("t"), "old.txt", "x");
        sprig("remove", "t", "--delete-branch").ok();
        String id = sprig("restore", "--json").ok().json().at("/trash/0/id").asText();
        commit(task("t"), "new.txt", "x");
        sprig("restore", "t").fails(3, "has taken the place");
        sprig("remove", "t").ok();
        assertThat(sprig("restore", id).ok().err()).contains("t-restored");
        assertThat(sh("git ls-tree --name-only t; ls ../shop.tasks/t")).contains("new.txt", "old.txt");
    }

    @Test
    void theTrashKeepsFourteenDaysAndEmptyingItNeedsConsent() {
        task("old");
        task("young");
        sprig("remove", "old").ok();
        clockOffset = Duration.ofDays(13);
        sprig("remove", "young").ok();
        assertThat(sprig("restore").ok().out()).contains("old", "young");
        clockOffset = Duration.ofDays(15);
        sprig("clean", "--yes").ok();
        assertThat(sprig("restore").ok().out()).contains("young").doesNotContain("old");
        sprig("clean", "--trash").fails(3, "--yes");
        answering("y\n", "clean", "--trash").ok();
        assertThat(sprig("restore").ok().line()).isEqualTo("The trash is empty.");
        assertThat(sh("git for-each-ref refs/sprig")).isEmpty();
    }

    @Test
    void recordsKeepUnknownFieldsAndANewerVersionIsRefusedByName() {
        task("t");
        Path record = repo.resolve(".git/sprig/tasks/t/task.json");
        write(record, read(record).replaceFirst("\\{", "{\"future\":[1],"));
        sprig("setup", "t").ok();
        assertThat(read(record)).contains("\"future\":[1]");
        write(record, read(record).replace("\"version\":1", "\"version\":99"));
        sprig("setup", "t").fails(1, record.toString(), "version 99");
    }
}
