package dev.sprig.repos.init;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.host.text.Json;
import dev.sprig.testing.InWorkspace;
import org.junit.jupiter.api.Test;

class WorkspaceInitTest extends InWorkspace {

    @Test
    void itFindsTheClonesAndLeavesOutTheirLogins() {
        sh("""
                rm sprig.toml && mkdir old tools && echo {} >web/package.json &&
                git clone -q ../api.git old/x && git clone -q ../api.git 'tools/my cli' &&
                git -C api remote set-url origin https://me:token@example.invalid/api.git""");
        sprig("init", "--exclude", "old").ok();
        assertThat(read(repo.resolve("sprig.toml")))
                .contains(
                        "[repos.\"my cli\"]",
                        "path = \"tools/my cli\"",
                        "https://example.invalid/api.git",
                        "[[repos.web.hooks.post-create]]")
                .doesNotContain("token", "old/x");
    }

    @Test
    void aSecondRunAddsANewCloneApprovedAndHooked() {
        sh("rm sprig.toml && echo {} >web/package.json");
        sprig("init").ok();
        sh("git clone -q ../api.git late");
        assertThat(Json.strings(sprig("init", "--json").ok().json().path("repos")))
                .containsExactly("late");
        assertThat(sprig("trust").ok().out()).contains("Nothing needs");
        assertThat(repo.resolve("late/.git/hooks/pre-commit")).exists();
    }
}
