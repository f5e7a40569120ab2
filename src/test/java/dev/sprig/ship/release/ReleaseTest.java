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
    }

    @Test
    void notesUpToATagStartAtTheTagBeforeIt() {
        sh("git tag v1.0.0");
        commits("fix: one", "fix: two");
        sh("git tag v2.0.0");
        commits("fix: later");
        assertThat(sprig("release", "notes", "--to", "v2.0.0", "--json")
                        .ok()
                        .json()
                        .path("commits"))
                .hasSize(2);
    }

    @Test
    void notesFromAnUnknownRefAreRefused() {
        sprig("release", "notes", "--from", "nowhere").fails(2, "nowhere");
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
    void aTagNeedsACleanBaseThatEqualsItsRemote() {
        remote();
        sprigIn(task("t"), "release", "tag").fails(3, "base");
        write(repo.resolve("a.txt"), "edit");
        sprig("release", "tag").fails(3, "uncommitted");
        sh("git commit -qam edit");
        sprig("release", "tag").fails(3, "differs");
        assertThat(sh("git tag")).isEmpty();
    }

    @Test
    void aTagThatOnlyTheRemoteHasIsTakenAndCountedFrom() {
        sh(remote(), "git tag v1.0.0 && git push -q --tags");
        commits("fix: a");
        sh("git push -q");
        sprig("release", "tag", "1.0.0").fails(3, "exists already");
        sprig("release", "tag", "-n").ok();
        sprig("release", "tag", "--push").ok();
        assertThat(sh("git -C ../origin.git tag")).isEqualTo("v1.0.0\nv1.0.1");
    }

    @Test
    void aTagNeedsACommitSinceTheLastOne() {
        sh("git tag v1.0.0");
        sprig("release", "tag").fails(1, "no commit since");
    }

    @Test
    void aDraftGoesThroughGh() throws IOException {
        use("gh");
        remoteOnGitHub();
        try (FakeForge forge = new FakeForge(home)) {
            forge.answer("/releases", "{'html_url':'https://github.com/acme/shop/releases/1'}");
            assertThat(sprig("release", "tag", "--draft", "-m", "First").ok().out())
                    .contains("releases/1");
            assertThat(Json.compact(forge.requests().get(0).body()))
                    .contains("\"tag_name\":\"v0.1.0\"", "\"draft\":true", "First");
        }
    }

    @Test
    void theLinkToANewReleaseIsEncoded() {
        remoteOnGitHub();
        assertThat(sprig("release", "tag", "v1.0.0+7", "--link", "-m", "a&b=c #é")
                        .ok()
                        .out())
                .contains("/releases/new?tag=v1.0.0%2B7&", "&body=a%26b%3Dc%20%23%C3%A9%0A");
    }

    @Test
    void promotionPushesAndSwitchesNothing() {
        remote();
        sh("git switch -qc develop");
        commit(repo, "x.txt", "x");
        sprig("release", "promote", "--push").ok();
        assertThat(sh("git branch --show-current; git -C ../origin.git log -1 --format=%s main"))
                .isEqualTo("develop\nChange x.txt");
    }

    @Test
    void propagationReachesTheLowerBranchesAndTheirTasks() {
        sh("git branch staging && git branch develop");
        Path dir = task("t", "--base", "develop");
        commit(repo, "hot.txt", "x");
        sprig("release", "propagate", "--tasks").ok();
        assertThat(sh("git rev-parse main staging develop | sort -u").lines()).hasSize(1);
        assertThat(dir.resolve("hot.txt")).exists();
    }

    @Test
    void propagationOnlyFastForwards() {
        sh("git branch staging && git branch develop");
        commits("fix: on main");
        sh("git switch -q develop");
        commits("feat: on develop");
        String before = projectState();
        sprig("release", "propagate").fails(3, "fix: on main", "feat: on develop");
        assertThat(projectState()).isEqualTo(before);
    }

    @Test
    void theTopBranchCannotBePromoted() {
        sh("git branch develop");
        sprig("release", "promote", "main").fails(2, "top");
    }
}
