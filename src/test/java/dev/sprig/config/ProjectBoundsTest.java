package dev.sprig.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Run;
import dev.sprig.testing.Scratch;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProjectBoundsTest extends Scratch {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            path = '../{{repo}}/out/sprig'           | mkdir ~/.config; ln -s ../home/.config out
            path = 'out/{{slug}}'                    | ln -s ../nowhere out
            path = '{{repo}}/{{slug}}'               | ln -s ../home shop
            path = '{{slug}}/x'                      | ln -s ../home t
            path = 'tasks/{{slug}}'                  | mkdir tasks ../empty; ln -s ../../empty tasks/t
            path = 'in/{{slug}}'                     | ln -s .git/hooks in
            path = 'a/{{slug}}'                      | ln -s b a; ln -s a b
            path = '../{{repo}}-admin/{{slug}}'      | git init -q ../shop-admin
            path = '../{{repo}}ping/{{slug}}'        | true
            files.from = 'out'                       | ln -s ../home out
            files.render.x = 'out/.gitconfig'        | ln -s ../home out
            templates.brief = 'out'                  | ln -s .git/config out
            layers = [{ path = 'out' }]              | ln -s ../home out
            """)
    void whatLeadsOutsideNeedsApproval(String toml, String prepare) {
        sh(prepare);
        write(repo.resolve("sprig.toml"), toml);
        sprig("new", "t").fails(3, "sprig trust");
        assertThat(sprig("trust", "--yes").ok().out()).contains("Approved 1 entry");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "../{{repo}}.tasks/{{slug}}",
                "../{{repo}}-{{slug}}",
                "../{{repo}}-{{slug}}/code",
                ".worktrees/{{slug}}",
                "in/{{slug}}"
            })
    void theUsualPlacesNeedNone(String path) {
        sh("mkdir real && ln -s real in && ln -s ../home out");
        write(repo.resolve("sprig.toml"), "path = '" + path + "'");
        assertThat(task("a")).isDirectory();
        assertThat(task("b")).isDirectory();
    }

    @Test
    void theUsersSettingsAreOutsideEvenBesideTheProject() {
        env.put("XDG_CONFIG_HOME", root + "/shop.config");
        write(repo.resolve("sprig.toml"), "path = '../{{repo}}.config/sprig'");
        sprig("new", "t").fails(3, "sprig trust");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            repos.a.files.from = 'out'                               | ln -s ../../home a/out    | new t
            repos.a.files.render.x = 'a/.git/config'                 | true                      | new t
            repos.a.worktrees = [{ dir = 'out/x', commit = 'HEAD' }] | ln -s ../home out         | repos sync
            repos.b = {}                                             | ln -s ../shop b           | new t
            """)
    void aWorkspacesPathsAreCheckedWhereTheyAreUsed(String toml, String prepare, String command) {
        Path top = root.resolve("all");
        sh(root, "git clone -q shop all/a && cd all && " + prepare);
        write(top.resolve("sprig.toml"), toml);
        Run run = sprigIn(top, command.split(" "));
        assertThat(run.status()).isNotZero();
        assertThat(run.out() + run.err()).contains("not approved");
        sprigIn(top, "trust", "--yes").ok();
        sprigIn(top, command.split(" ")).ok();
    }

    @Test
    void thePromptSaysWhereALinkLeadsAndApprovalLapsesWhenThatChanges() {
        sh("mkdir ../shared ../private && ln -s ../shared out");
        write(repo.resolve("sprig.toml"), "files.from = 'out'");
        assertThat(answering("y\n", "new", "a").ok().err()).contains("out -> " + root.resolve("shared"));
        task("b");
        sh("ln -sfn ../private out");
        sprig("new", "c").fails(3, "files.from");
    }

    @Test
    void anApprovedPathDoesNotFollowALinkThatCameLater() {
        config("path = 'tasks/{{name}}'");
        sh("ln -s ../home tasks");
        sprig("new", "t").fails(3, "sprig trust");
    }

    @Test
    void anApprovedJobDoesNotFollowALinkOut() {
        config("[[hooks.post-create]]\nrun = 'touch ran'\ndir = 'web'\n");
        sh("ln -s \"$HOME\" web && git add web && git commit -qm link");
        assertThat(sprig("new", "t").err()).contains("leads out of the repository");
        assertThat(home.resolve("ran")).doesNotExist();
    }

    @Test
    void nothingIsAddedToTheUsersConfigThroughALink() {
        Path own = home.resolve(".config/sprig/config.toml");
        write(own, "# mine\n");
        write(repo.resolve(".husky/pre-commit"), "touch ran\n");
        sh("ln -s \"$1\" sprig.toml", own.toString());
        sprig("hooks", "import", "--yes").fails(3, "outside the project");
        assertThat(own).hasContent("# mine");
    }
}
