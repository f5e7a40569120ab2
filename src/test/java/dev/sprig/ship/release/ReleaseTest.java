package dev.sprig.ship.release;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.host.text.Json;
import dev.sprig.testing.FakeForge;
import dev.sprig.testing.Scratch;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReleaseTest extends Scratch {
    private void commits(String... messages) {
        sh("for message; do git commit -q --allow-empty -m \"$message\"; done", messages);
    }

    @Test
    void notesPutBreakingFirstDropNothingAndKeepTextAsText() {
        sh("git tag v1.0.0");
        commits(
                "fix(ui): show <b> and *stars* [here](x)",
                "# Plain words",
                "feat: add it\n\nBREAKING CHANGE: the old\nway is gone",
                "odd: type",
                "feat: more");
        assertThat(sprig("release", "notes").ok().out().replaceAll(" \\(\\w{8}\\)", ""))
                .isEqualTo("""
                ## Breaking changes

                - add it
                  the old way is gone

                ## Features

                - more

                ## Fixes

                - **ui:** show \\<b\\> and \\*stars\\* \\[here\\](x)

                ## Other changes

                - odd: type
                - \\# Plain words
                """);
        sh("git tag v2.0.0");
        assertThat(sprig("release", "notes", "--to", "v2.0.0", "--json")
                        .ok()
                        .json()
                        .path("commits"))
                .hasSize(5);
        sprig("release", "notes", "--from", "nowhere").fails(2);
    }

    @ParameterizedTest
    @CsvSource({
        "nightly,fix: a,,v0.1.0",
        "v1.9.0 v1.10.0,fix: a,,v1.10.1",
        "1.2.3,feat: a,,1.3.0",
        "v1.2.3,fix!: a,,v2.0.0",
        "v0.4.2,feat!: a,,v0.5.0",
        "v2.0.0-rc.1,feat!: a,,v2.0.0",
        "v1.2.1-rc.1,feat: a,,v1.3.0",
        "v2.0.0-rc.9 v2.0.0-rc.10,fix: a,--pre=rc,v2.0.0-rc.11",
        "v1.0.0,fix: a,1.5.0,v1.5.0",
        "v0.3.0,fix: a,major,v1.0.0"
    })
    void theNextVersion(String tags, String message, String argument, String expected) {
        sh("for tag in " + tags + "; do git tag $tag; done");
        commits(message);
        assertThat(sprig("release", "tag", "--json", requireNonNullElse(argument, "-y"))
                        .ok()
                        .json()
                        .path("tag")
                        .asText())
                .isEqualTo(expected);
        assertThat(sh("git cat-file tag \"$1\"", expected)).contains("\n## ");
    }

    @Test
    void aTagNeedsACleanBaseThatEqualsItsRemoteAndAFreeName() {
        Path peer = remote();
        sprigIn(task("t"), "release", "tag").fails(3, "base");
        write(repo.resolve("a.txt"), "edit");
        sprig("release", "tag").fails(3, "uncommitted");
        sh("git commit -qam edit");
        sprig("release", "tag").fails(3, "differs");
        sh("git push -q");
        sh(peer, "git tag v1.0.0 && git push -q --tags");
        sprig("release", "tag", "1.0.0").fails(3, "exists already");
        sprig("release", "tag", "-n").ok();
        sprig("release", "tag", "--push").ok();
        assertThat(sh("git -C ../origin.git tag")).isEqualTo("v1.0.0\nv1.0.1");
        sprig("release", "tag").fails(1, "no commit since");
    }

    @Test
    void aDraftGoesThroughGhAndALinkIsEncoded() throws IOException {
        use("gh");
        remote();
        sh(
                "git config url.\"$1\".insteadOf https://github.com/acme/shop && git remote set-url origin https://github.com/acme/shop",
                root + "/origin.git");
        try (FakeForge forge = new FakeForge(home)) {
            forge.answer("/releases", "{'html_url':'https://github.com/acme/shop/releases/1'}");
            assertThat(sprig("release", "tag", "--draft", "-m", "First").ok().out())
                    .contains("releases/1");
            assertThat(Json.compact(forge.requests().get(0).body()))
                    .contains("\"tag_name\":\"v0.1.0\"", "\"draft\":true", "First");
        }
        assertThat(sprig("release", "tag", "1.0.0+7", "--link", "-m", "a&b=c #é")
                        .ok()
                        .out())
                .contains("/releases/new?tag=v1.0.0%2B7&", "&body=a%26b%3Dc%20%23%C3%A9%0A");
    }

    @Test
    void promotionOnlyFastForwardsAndSwitchesNothing() {
        remote();
        sh("git switch -qc develop");
        commit(repo, "x.txt", "x");
        sprig("release", "promote", "--push").ok();
        assertThat(sh("git branch --show-current; git -C ../origin.git log -1 --format=%s main"))
                .isEqualTo("develop\nChange x.txt");
        Path dir = task("t", "--base", "develop");
        sh("git branch staging && git switch -q main");
        commit(repo, "hot.txt", "x");
        sprig("release", "propagate", "--tasks").ok();
        assertThat(sh("git rev-parse main staging develop | sort -u").lines()).hasSize(1);
        assertThat(dir.resolve("hot.txt")).exists();

        commits("fix: on main");
        sh("git switch -q develop");
        commits("feat: on develop");
        String before = projectState();
        sprig("release", "propagate").fails(3, "fix: on main", "feat: on develop");
        sprig("release", "promote", "main").fails(2, "top");
        assertThat(projectState()).isEqualTo(before);
    }

    @Test
    void aLinkAlwaysAsksAndRunsNothing() {
        Path peer = remote();
        commit(peer, "theirs.txt", "x");
        sh(peer, "git push -q origin HEAD:refs/pull/7/head HEAD:refs/heads/topic");
        sh(
                "git config url.\"$1\".insteadOf https://github.com/acme/shop && git remote set-url origin https://github.com/acme/shop",
                root + "/origin.git");
        config("[[hooks.post-create]]\nrun = 'touch ~/ran'\n");
        write(home.resolve(".config/mimeapps.list"), "[Added Associations]\ntext/plain=x.desktop\n");
        sprig("init", "--url-handler").ok();
        assertThat(read(home.resolve(".config/mimeapps.list")))
                .contains("text/plain", "[Default Applications]\nx-scheme-handler/sprig=sprig.desktop");
        assertThat(read(home.resolve(".local/share/applications/sprig.desktop")))
                .contains(" open-link --pause -- %u");
        String link = "sprig://github.com/acme/shop/pull/7";
        sprig("open-link", link, "--yes").fails(3);
        answering("y\n", "open-link", link + "?agent=claude").fails(2);
        answering("y\n\n", "open-link", "--pause", "--", link).ok();
        assertThat(root.resolve("shop.tasks/topic/theirs.txt")).exists();
        assertThat(home.resolve("ran")).doesNotExist();
    }
}
