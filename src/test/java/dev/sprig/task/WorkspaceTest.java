package dev.sprig.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.host.text.Json;
import dev.sprig.testing.InWorkspace;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkspaceTest extends InWorkspace {
    private List<String> members(String task) {
        return listed(task).path("worktrees").findValuesAsText("repo");
    }

    @Test
    void jobsRunInTheOrderOfTheirRepositoriesAndShareThePorts() {
        commit(repo.resolve("api"), "sprig.toml", """
                ports = ['api']
                [[hooks.post-create]]
                run = 'sleep 0.3; echo api $SPRIG_PORT_API >>~/order'
                """);
        workspace("""
                [[hooks.post-create]]
                run = 'echo all $(ls -d */) >>~/order'
                [repos.web]
                after = ['api']
                env.API = 'http://localhost:{{port.api}}'
                hooks.post-create = [{run = 'echo $SPRIG_REPO $API >>~/order'}]
                """);
        task("t");
        int port = listed("t").at("/ports/api").asInt();
        assertThat(read(home.resolve("order")))
                .isEqualTo("api " + port + "\nweb http://localhost:" + port + "\nall api/ lib/ web/\n");
    }

    @Test
    void aTaskGetsEnvFilesOneBriefAndOneEditorWorkspace() {
        commit(repo.resolve("api"), "sprig.toml", "ports = ['api']\n");
        commit(repo.resolve("lib"), "Makefile", "test:\n");
        write(repo.resolve("AGENTS.md"), "Be kind.\n");
        write(repo.resolve(".env"), "SHARED=1\n");
        write(repo.resolve("web/.env"), "OWN=1\n");
        workspace("[repos.web]\nenv.API = 'http://localhost:{{port.api}}'\nfiles.dotenv = '.env'");
        Path dir = task("t");
        int port = listed("t").at("/ports/api").asInt();
        assertThat(read(dir.resolve(".env"))).isEqualTo("SHARED=1\n");
        assertThat(read(dir.resolve("web/.env"))).isEqualTo("OWN=1\nAPI=http://localhost:" + port + "\n");
        assertThat(read(dir.resolve("AGENTS.md")))
                .startsWith("Be kind.")
                .contains(dir.resolve("lib").toString(), "`make test`", "" + port);
        assertThat(Json.parse(read(dir.resolve("t.code-workspace")))
                        .path("folders")
                        .findValuesAsText("path"))
                .containsExactlyInAnyOrderElementsOf(REPOS);
    }

    @Test
    void pathDependsOnWhereTheUserStands() {
        Path dir = task("t", "--repo", "web");
        assertThat(sprigIn(dir.resolve("web"), "path").line()).isEqualTo(dir.toString());
        assertThat(sprigIn(repo.resolve("web"), "path", "t").line()).isEqualTo(dir + "/web");
    }

    @Test
    void aGroupChoosesTheRepositoriesAndEachCanHaveItsOwnBase() {
        workspace("groups.back = ['api', 'lib']");
        sh("git -C lib branch old");
        Path dir = task("t", "--group", "back", "--base", "lib=old");
        assertThat(members("t")).containsExactly("api", "lib");
        assertThat(read(dir.resolve("AGENTS.md"))).contains("from `old`").doesNotContain("## web");
    }

    @Test
    void anExistingBranchChoosesTheRepositoriesThatHaveIt() {
        sh("git -C web push -q origin main:there");
        task("there", "--existing");
        assertThat(members("there")).containsExactly("web");
    }

    @Test
    void anUnknownRepositoryIsNamed() {
        sprig("new", "t", "--repo", "nope").fails(2, "nope");
    }

    /** Gives api and web a Go module each, and makes api's Dart package depend on web's. */
    private void addModules() {
        write(repo.resolve("api/go.mod"), "module api\n\ngo 1.9\n");
        write(repo.resolve("web/go.mod"), "module web\n\ngo 1.22.1\n");
        write(repo.resolve("api/pubspec.yaml"), """
                name: api
                dependencies:
                    web: ^1.0.0
                dependency_overrides:
                    http: 1.0.0
                """);
        write(repo.resolve("web/pubspec.yaml"), "name: web\n");
        sh("for name in api web; do git -C $name add . && git -C $name commit -qm modules || exit; done");
    }

    @Test
    void anAddedRepositoryIsLinkedToTheOthersModules() {
        addModules();
        Path dir = task("t", "--repo", "api");
        task("t", "--repo", "web");
        assertThat(read(dir.resolve("go.work"))).isEqualTo("go 1.22.1\n\nuse (\n\t./api\n\t./web\n)\n");
        assertThat(read(dir.resolve("api/pubspec_overrides.yaml")))
                .isEqualTo("dependency_overrides:\n  http: 1.0.0\n  web:\n    path: \"../web\"\n");
        assertThat(sh(dir, "git -C api status --porcelain; git -C web status --porcelain"))
                .isEmpty();
    }

    @Test
    void aDroppedRepositoryLeavesTheGeneratedFilesAndCanBeRestored() {
        addModules();
        Path dir = task("t");
        write(dir.resolve("AGENTS.md"), "My notes.\n");
        sprig("remove", "t", "--repo", "web").ok();
        assertThat(read(dir.resolve("go.work"))).contains("./api").doesNotContain("web");
        assertThat(read(dir.resolve("t.code-workspace"))).contains("api").doesNotContain("web");
        assertThat(dir.resolve("api/pubspec_overrides.yaml")).doesNotExist();
        assertThat(dir.resolve("AGENTS.md")).hasContent("My notes.");
        sprig("restore", "t").ok();
        assertThat(members("t")).containsExactlyInAnyOrderElementsOf(REPOS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"*for-each-ref*", "*update-ref*Created*", "*worktree*add*", "*read-tree*"})
    void aFailureInTheLastRepositoryUndoesNew(String call) {
        String before = allState();
        beforeGit(call, "case $PWD in */web) sleep 0.3; echo injected >&2; exit 1 ;; esac");
        sprig("new", "t", "--no-fetch").fails(1, "web", "injected");
        use("git");
        assertThat(allState()).isEqualTo(before);
    }

    @Test
    void removalIsWholeAndRestorable() {
        Path dir = task("t");
        write(dir.resolve("notes.md"), "mine");
        commit(dir.resolve("api"), "x.txt", "x");
        write(dir.resolve("web/loose.txt"), "x");
        Map<String, String> before = files(dir);
        sprig("remove", "t").fails(3, "loose.txt", "in web");
        beforeGit("*update-ref*refs/sprig*", "case $PWD$* in */webupdate-ref\\ refs*) exit 1 ;; esac");
        sprig("remove", "t", "--force").fails(1);
        use("git");
        assertThat(files(dir)).isEqualTo(before);
        sprig("remove", "t", "--force", "--delete-branch").ok();
        assertThat(root.resolve("ws.tasks")).doesNotExist();
        sprig("restore", "t").ok();
        assertThat(files(dir)).isEqualTo(before);
        assertThat(sh(dir, "git -C api log -1 --format=%s")).isEqualTo("Change x.txt");
        assertThat(sprig("restore").out()).contains("empty");
    }

    @Test
    void theWorkspacesGitHookJobsRunInItsTasksOnceApproved() {
        Path dir = task("t");
        write(
                repo.resolve("sprig.toml"),
                "[[hooks.pre-commit]]\nrun = 'echo $SPRIG_REPO $SPRIG_TASK >>~/ran'\n[repos.api]\n[repos.web]\n");
        sprigIn(dir.resolve("api"), "git-hook", "pre-commit").fails(3, "not approved");
        sprigIn(dir.resolve("web"), "trust", "-y").ok();
        sprigIn(dir.resolve("api"), "git-hook", "pre-commit").ok();
        sprigIn(dir.resolve("web"), "hooks", "run", "pre-commit").ok();
        assertThat(home.resolve("ran")).hasContent("api t\nweb t");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "repos.api.after = ['web'];repos.web.after = ['api']|circle",
                "repos.api.after = ['x']|no repository 'x'",
                "repos.\"../x\" = {}|cannot name",
                "hooks.post-create = [{use = 'install'}]|repos.NAME"
            })
    void aBadWorkspaceIsNamed(String toml, String said) {
        write(repo.resolve("sprig.toml"), toml.replace(';', '\n'));
        sprig("list").fails(2, said, "sprig.toml:");
    }
}
