package dev.sprig.hook.install;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.EndToEnd;
import dev.sprig.testing.StoredData;
import dev.sprig.testing.Tools;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The shims that sprig 0.1.0 installed. */
class StoredShimsIT extends EndToEnd {
    @BeforeEach
    void unpack() {
        StoredData.unpack(this, "shop");
    }

    @Test
    void theyRunTheApprovedJobs() {
        commit(root.resolve("shop.tasks/parent"), "more.txt", "x");
        assertThat(home.resolve("ran")).hasContent("pre-commit");
    }

    @Test
    void installReplacesThemWithoutAWarningAndDoesNotChainThem() {
        assertThat(sprig("hooks", "install").ok().err()).doesNotContain("warning");
        assertThat(read(repo.resolve(".git/hooks/pre-commit"))).contains(Tools.LAUNCHER.toString());
        assertThat(repo.resolve(".git/hooks.before-sprig")).doesNotExist();
        commit(repo, "more.txt", "x");
        assertThat(home.resolve("ran")).hasContent("pre-commit");
    }

    @Test
    void uninstallRemovesThemAndTheFolderMadeForThem() {
        sprig("hooks", "uninstall").ok();
        assertThat(repo.resolve(".git/hooks")).doesNotExist();
    }
}
