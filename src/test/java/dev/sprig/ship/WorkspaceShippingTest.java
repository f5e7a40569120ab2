package dev.sprig.ship;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.InWorkspace;
import dev.sprig.testing.TestFiles;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkspaceShippingTest extends InWorkspace {

    private static final String WORK_IN_TWO =
            "for r in api web; do echo $r >$r/x.txt; git -C $r add .; git -C $r commit -qm x; done";

    /** The task t, with a commit in api and in web, and none in lib. */
    private void workInTwo() {
        sh(task("t"), WORK_IN_TWO);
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
        workspace("""
                [[repos.web.hooks.pre-merge]]
                run = 'test -f ../api/later.txt -a ! -f ~/fail'
                [[hooks.pre-merge]]
                run = 'pwd >~/gate'""");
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
    @Tag("slow")
    void aRunReportsTheChangesOfEveryMember() {
        workspace("agent = 'sh'\nagents.sh.headless = ['sh']");
        assertThat(sprig("run", "t", WORK_IN_TWO, "--headless").ok().out()).contains("api/x.txt, web/x.txt");
    }

    @Test
    @Tag("slow")
    void diffAndStatusCoverEveryMember() {
        workInTwo();
        assertThat(sprig("diff", "t").ok().out()).contains("+++ b/api/x.txt", "+++ b/web/x.txt");
        assertThat(sprig("status", "t").ok().out()).contains("\nlib\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--parallel", "-v"})
    @Tag("slow")
    void execRunsInEveryMemberAndNamesWhereItFailed(String mode) {
        workInTwo();
        assertThat(sprig("exec", "t", mode, "--", "cat", "x.txt")
                        .fails(1, "1 of 3 repositories: lib")
                        .out())
                .contains("== api\napi", "== web\nweb");
    }

    @Test
    @Tag("slow")
    void syncBringsEveryMemberUpToDate() {
        workInTwo();
        inEach(repo, "git commit -q --allow-empty -m later");
        sprig("sync", "t").ok();
        assertThat(listed("t").findValuesAsText("behind")).containsExactly("0", "0", "0");
    }

    @Test
    @Tag("slow")
    void pushTakesTheMembersWithCommitsAndGoesOnAfterARefusal() {
        workInTwo();
        TestFiles.writeScript(root.resolve("web.git/hooks/pre-receive"), "exit 1");
        assertThat(sprig("push", "t").fails(1, "t/web").out())
                .contains("t/api is pushed")
                .doesNotContain("lib");
    }

    @Test
    @Tag("slow")
    void cleanWaitsUntilEveryMemberIsMerged() {
        workInTwo();
        sh("git -C api merge -q t");
        assertThat(sprig("clean", "-y").ok().out()).doesNotContain("trash");
        assertThat(sprigIn(repo.resolve("api"), "clean", "-y").ok().out()).doesNotContain("trash");
        sh("git -C web merge -q t");
        assertThat(sprigIn(home, "list", "--all-projects").ok().out()).containsPattern("t +ws +merged");
        assertThat(sprig("clean", "-y").ok().out()).contains("t is in the trash");
    }
}
