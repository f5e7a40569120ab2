package dev.sprig.cli.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Scratch;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class OpenLinkTest extends Scratch {

    private static final String LINK = "sprig://github.com/acme/shop/pull/7";

    @Test
    void theHandlerIsRegisteredBesideTheUsersOthers() {
        write(home.resolve(".config/mimeapps.list"), "[Added Associations]\ntext/plain=x.desktop\n");
        sprig("init", "--url-handler").ok();
        assertThat(read(home.resolve(".config/mimeapps.list")))
                .contains("text/plain", "[Default Applications]\nx-scheme-handler/sprig=sprig.desktop");
        assertThat(read(home.resolve(".local/share/applications/sprig.desktop")))
                .contains(" open-link --pause -- %u");
    }

    @Test
    void aLinkAlwaysAsksAndRunsNothing() {
        Path peer = remoteOnGitHub();
        commit(peer, "theirs.txt", "x");
        sh(peer, "git push -q origin HEAD:refs/pull/7/head HEAD:refs/heads/topic");
        config("[[hooks.post-create]]\nrun = 'touch ~/ran'\n");
        sprig("open-link", LINK, "--yes").fails(3);
        answering("y\n\n", "open-link", "--pause", "--", LINK).ok();
        assertThat(root.resolve("shop.tasks/topic/theirs.txt")).exists();
        assertThat(home.resolve("ran")).doesNotExist();
    }

    @Test
    void aLinkCannotCarryOptions() {
        remoteOnGitHub();
        answering("y\n", "open-link", LINK + "?agent=claude").fails(2);
        assertThat(root.resolve("shop.tasks")).doesNotExist();
    }
}
