package dev.sprig.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.host.text.Json;
import dev.sprig.testing.InWorkspace;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkspaceTest extends InWorkspace {
    private List<String> members(String task) {
        return listed(task).path("worktrees").findValuesAsText("repo");
    }

    @Test
    void initFindsTheClonesAndAddsNewOnesLater() {
        sh(
                "rm sprig.toml; mkdir -p old tools && git clone -q ../api.git old/x && git clone -q ../api.git 'tools/my cli' && echo {} >web/package.json"
                        + " && git -C api remote set-url origin https://me:token@example.invalid/api.git");
        sprig("init", "--exclude", "old").ok();
        assertThat(read(repo.resolve("sprig.toml")))
                .contains(
                        "[repos.\"my cli\"]",
                        "path = \"tools/my cli\"",
                        "https://example.invalid/api.git",
                        "[[repos.web.hooks.post-create]]")
                .doesNotContain("token", "old/x");
        sh("git clone -q ../api.git late");
        assertThat(Json.strings(sprig("init", "--json").ok().json().path("repos")))
                .containsExactly("late");
        assertThat(sprig("trust").ok().out()).contains("Nothing needs");
        assertThat(repo.resolve("late/.git/hooks/pre-commit")).exists();
    }

    @Test
    void aTaskGetsPortsFilesJobsInOrderAndOneBrief() {
        commit(
                repo.resolve("api"),
                "sprig.toml",
                "ports = ['api']\n[[hooks.post-create]]\nrun = 'sleep 0.3; echo api $SPRIG_PORT_API >>~/order'\n");
        commit(repo.resolve("lib"), "Makefile", "test:\n");
        write(repo.resolve("AGENTS.md"), "Be kind.\n");
        write(repo.resolve(".env"), "SHARED=1\n");
        write(repo.resolve("web/.env"), "OWN=1\n");
        workspace("""
                [[hooks.post-create]]
                run = 'echo all $(ls -d */) >>~/order'
                [repos.web]
                after = ['api']
                env.API = 'http://localhost:{{port.api}}'
                files.dotenv = '.env'
                hooks.post-create = [{run = 'echo $SPRIG_REPO $API >>~/order'}]
                """);
        Path dir = task("t");
        int port = listed("t").at("/ports/api").asInt();
        assertThat(read(home.resolve("order")))
                .isEqualTo("api " + port + "\nweb http://localhost:" + port + "\nall api/ lib/ web/\n");
        assertThat(read(dir.resolve(".env")) + read(dir.resolve("web/.env")))
                .isEqualTo("SHARED=1\nOWN=1\nAPI=http://localhost:" + port + "\n");
        assertThat(read(dir.resolve("AGENTS.md")))
                .startsWith("Be kind.")
                .contains(dir.resolve("lib").toString(), "`make test`", "" + port);
        assertThat(Json.parse(read(dir.resolve("t.code-workspace")))
                        .path("folders")
                        .findValuesAsText("path"))
                .containsExactlyInAnyOrderElementsOf(REPOS);
        assertThat(sprigIn(dir.resolve("web"), "path").line()).isEqualTo(dir.toString());
        assertThat(sprigIn(repo.resolve("web"), "path", "t").line()).isEqualTo(dir + "/web");
    }

    @Test
    void repositoriesAreChosenAddedAndDropped() {
        workspace("groups.back = ['api', 'lib']");
        commit(repo.resolve("api"), "go.mod", "module api\n\ngo 1.9\n");
        commit(repo.resolve("web"), "go.mod", "module web\n\ngo 1.22.1\n");
        commit(
                repo.resolve("api"),
                "pubspec.yaml",
                "name: api\ndependencies:\n    web: ^1.0.0\ndependency_overrides:\n    http: 1.0.0\n");
        commit(repo.resolve("web"), "pubspec.yaml", "name: web\n");
        sh("git -C lib branch old && git -C web push -q origin main:there");
        Path dir = task("t", "--group", "back", "--base", "lib=old");
        assertThat(members("t")).containsExactly("api", "lib");
        assertThat(read(dir.resolve("AGENTS.md"))).contains("from `old`").doesNotContain("## web");
        task("t", "--repo", "web");
        assertThat(read(dir.resolve("go.work"))).isEqualTo("go 1.22.1\n\nuse (\n\t./api\n\t./web\n)\n");
        assertThat(read(dir.resolve("api/pubspec_overrides.yaml")))
                .isEqualTo("dependency_overrides:\n  http: 1.0.0\n  web:\n    path: \"../web\"\n");
        assertThat(inEach(dir, "git status --porcelain")).isEmpty();
        write(dir.resolve("AGENTS.md"), "My notes.\n");
        sprig("remove", "t", "--repo", "web").ok();
        assertThat(read(dir.resolve("go.work")) + read(dir.resolve("t.code-workspace")))
                .doesNotContain("web");
        assertThat(dir.resolve("api/pubspec_overrides.yaml")).doesNotExist();
        assertThat(dir.resolve("AGENTS.md")).hasContent("My notes.");
        sprig("restore", "t").ok();
        assertThat(members("t")).containsExactlyInAnyOrderElementsOf(REPOS);
        task("there", "--existing");
        assertThat(members("there")).containsExactly("web");
        sprig("new", "u", "--repo", "nope").fails(2, "nope");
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
    void aFailureInTheLastRepositoryUndoesCommitAndKeepsTheChanges() {
        Path dir = task("t");
        inEach(dir, "echo staged >a.txt && git add a.txt && echo edited >a.txt && echo new >new.txt");
        sh("printf '#!/bin/sh\\nexit 1' >web/.git/hooks/pre-commit && chmod +x web/.git/hooks/pre-commit");
        List<String> before =
                REPOS.stream().map(name -> work(dir.resolve(name))).toList();
        sprigIn(dir, "commit", "--all", "-m", "All").fails(1, "web");
        assertThat(REPOS.stream().map(name -> work(dir.resolve(name)))).containsExactlyElementsOf(before);
        sh("rm web/.git/hooks/pre-commit");
        assertThat(sprigIn(dir.resolve("api"), "commit", "--all", "-m", "All", "--json")
                        .ok()
                        .json()
                        .path("commits"))
                .hasSize(3);
    }

    @Test
    void mergePassesEveryGateFirstAndMovesAllBasesOrNone() {
        workspace(
                "[[repos.web.hooks.pre-merge]]\nrun = 'test -f ../api/later.txt -a ! -f ~/fail'\n[[hooks.pre-merge]]\nrun = 'pwd >~/gate'");
        Path dir = task("t");
        inEach(dir, "echo x >x.txt && git add . && git commit -qm x");
        commit(repo.resolve("api"), "later.txt", "x");
        String before = allState();
        write(home.resolve("fail"), "");
        sprig("merge", "t").fails(1, "t/web");
        sh("rm ~/fail");
        beforeGit("*update-ref*merge\\ t*", "case $PWD in */web) exit 1 ;; esac");
        sprig("merge", "t").fails(1);
        use("git");
        assertThat(allState()).isEqualTo(before);
        sprig("merge", "t").ok();
        assertThat(inEach(repo, "cat x.txt; git branch"))
                .isEqualTo("x\n* main\n".repeat(3).strip());
        assertThat(home.resolve("gate")).hasContent(dir.toString());
        assertThat(dir).doesNotExist();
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
    @Tag("slow")
    void theOtherCommandsCoverEveryMember() {
        workspace("agent = 'sh'\nagents.sh.headless = ['sh']");
        assertThat(sprig(
                                "run",
                                "t",
                                "for r in api web; do echo $r >$r/x.txt; git -C $r add .; git -C $r commit -qm x; done",
                                "--headless")
                        .ok()
                        .out())
                .contains("api/x.txt, web/x.txt");
        assertThat(sprig("diff", "t").ok().out()).contains("+++ b/api/x.txt", "+++ b/web/x.txt");
        assertThat(sprig("status", "t").ok().out()).contains("\nlib\n");
        for (String mode : List.of("--parallel", "-v")) {
            assertThat(sprig("exec", "t", mode, "--", "cat", "x.txt")
                            .fails(1, "1 of 3 repositories: lib")
                            .out())
                    .contains("== api\napi", "== web\nweb");
        }
        inEach(repo, "git commit -q --allow-empty -m later");
        sprig("sync", "t").ok();
        assertThat(listed("t").findValuesAsText("behind")).containsOnly("0");
        sh("printf '#!/bin/sh\\nexit 1' >../web.git/hooks/pre-receive && chmod +x ../web.git/hooks/pre-receive");
        assertThat(sprig("push", "t").fails(1, "t/web").out())
                .contains("t/api is pushed")
                .doesNotContain("lib");
        sh("git -C api merge -q t");
        assertThat(sprig("clean", "-y").ok().out()
                        + sprigIn(repo.resolve("api"), "clean", "-y").ok().out())
                .doesNotContain("trash");
        sh("git -C web merge -q t");
        assertThat(sprigIn(home, "list", "--all-projects").ok().out()).containsPattern("t +ws +merged");
        assertThat(sprig("clean", "-y").ok().out()).contains("t is in the trash");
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
