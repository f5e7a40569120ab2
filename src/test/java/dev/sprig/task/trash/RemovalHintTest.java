package dev.sprig.task.trash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.InWorkspace;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** A hint, pasted as printed, does what was asked and no more. */
class RemovalHintTest extends InWorkspace {
    @Test
    void forceDoesNotTakeAWorktreeWhoseRepositoryHasLeftTheWorkspace() {
        Path task = task("t");
        write(repo.resolve("sprig.toml"), "[repos.api]\n[repos.lib]\n");
        sprig("remove", "t", "--force").fails(3, "not part of the workspace", "git worktree move");
        assertThat(sh(task.resolve("web"), "git branch --show-current")).contains("t");
    }

    private void paste(Path dir, String text) {
        Matcher hint =
                Pattern.compile("sprig ((-C \\S+ )?(remove|restore) [^`\\n]*)").matcher(text);
        assertThat(hint.find()).as(text).isTrue();
        sprigIn(dir, hint.group(1).split(" ")).ok();
    }

    @Test
    void aRefusalForOneRepositoryRemovesThatAlone() {
        Path task = task("t");
        write(task.resolve("api/new.txt"), "x");
        paste(repo, sprig("remove", "t", "--repo", "api").fails(3).err());
        assertThat(task.resolve("api")).doesNotExist();
        assertThat(task.resolve("web")).exists();
    }

    @Test
    void eachDroppedRepositoryComesBackByItsOwnHint() {
        Path task = task("t");
        String first = sprig("remove", "t", "--repo", "api").ok().out();
        sprig("remove", "t", "--repo", "web").ok();
        paste(repo, first);
        assertThat(task.resolve("api")).exists();
        assertThat(task.resolve("web")).doesNotExist();
    }

    @Test
    void doctorForgetsOnlyTheRepositoryThatIsGone() {
        Path task = task("t");
        sh(task, "rm -r api");
        paste(repo, sprig("doctor").out());
        assertThat(task.resolve("web")).exists();
    }

    @Test
    void afterDashCItLeavesTheTaskOfThatNameHereAlone() {
        Path shop = root.resolve("shop");
        Path namesake = Path.of(sprigIn(shop, "new", "t").ok().line());
        Path task = task("t");
        write(task.resolve("api/new.txt"), "x");
        paste(shop, sprigIn(shop, "-C", repo.toString(), "remove", "t").fails(3).err());
        assertThat(namesake).exists();
        assertThat(task).doesNotExist();
    }
}
