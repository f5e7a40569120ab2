package dev.sprig.repos.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.host.file.FileTree;
import dev.sprig.testing.Scratch;
import dev.sprig.testing.TestFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DoctorTest extends Scratch {
    @ParameterizedTest
    @ValueSource(strings = {"mkdir new && mv shop shop.tasks new", "mkdir new && mv shop new", """
                mkdir new && mv shop new && mv shop.tasks new/shop.tasks &&
                mv new/shop new/store && ln -s store new/shop"""})
    void afterAMoveAllTasksWorkAgain(String move) {
        write(home.resolve(".config/sprig/config.toml"), "ports = ['web']\nfiles.link = ['shared.db']\n");
        write(repo.resolve("shared.db"), "shared");
        sprig("hooks", "install").ok();
        write(task("t").resolve("x.txt"), "x");
        task("trashed");
        sprig("remove", "trashed").ok();
        sh(root, move);
        repo = FileTree.real(root.resolve("new/shop"));
        assertThat(sprig("doctor").fails(1).out()).contains("no longer point at each other", "doctor --fix");
        sprig("doctor", "--fix").ok();
        assertThat(sh(Path.of(sprig("path", "t").line()), "git status --porcelain; cat shared.db"))
                .isEqualTo("?? x.txt\nshared");
        assertThat(read(repo.resolve(".git/hooks/pre-commit"))).contains("'" + repo + "'");
        assertThat(sprig("restore", "trashed").ok().out()).contains(root + "/new/shop.tasks/trashed");
        sprig("doctor", "--fix").ok();
        sprig("doctor").ok();
    }

    @Test
    void aCopyNeverTakesTheOriginalsWorktrees() {
        Path dir = task("t");
        sh(root, "cp -R shop copy");
        assertThat(sprigIn(root.resolve("copy"), "doctor", "--fix").fails(1).out())
                .contains("belongs to another repository");
        assertThat(read(dir.resolve(".git"))).contains("/shop/.git/");
    }

    @Test
    void eachFindingHasItsRemedy() {
        TestFiles.delete(task("lost"));
        write(repo.resolve("sprig.toml"), "agent = 'codex'\n[[hooks.pre-commit]]\nrun = 'true'\n");
        write(repo.resolve(".git/index.lock"), "");
        List<String> problems = new ArrayList<>();
        sprig("doctor", "--json").fails(1).json().path("findings").forEach(finding -> {
            assertThat(finding.path("remedy").asText().isEmpty())
                    .isEqualTo(finding.path("level").asText().equals("ok"));
            problems.addAll(
                    finding.path("level").asText().equals("problem")
                            ? List.of(finding.path("check").asText())
                            : List.of());
        });
        assertThat(problems).containsExactlyInAnyOrder("interrupted", "worktrees", "approvals", "hooks", "agents");
        sprig("doctor", "--fix").fails(1);
        assertThat(repo.resolve(".git/index.lock")).doesNotExist();
        assertThat(sh("git worktree list")).contains("lost");
        write(repo.resolve("sprig.toml"), "bsae = 'x'");
        assertThat(sprig("doctor").fails(1).out()).contains("sprig.toml:1", "base");
        sprigIn(home, "doctor").ok();
    }

    @Test
    void aBareCloneGetsItsRefspec() {
        sh(root, "git clone -q --bare shop bare/.bare && echo 'gitdir: ./.bare' >bare/.git");
        assertThat(sprigIn(root.resolve("bare"), "doctor", "--fix").ok().out()).containsPattern("fixed +remote");
        assertThat(sh(root, "git -C bare fetch -q && git -C bare branch -r")).contains("origin/main");
    }
}
