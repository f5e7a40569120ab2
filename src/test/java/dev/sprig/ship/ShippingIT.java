package dev.sprig.ship;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.InTmux;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class ShippingIT extends InTmux {
    @ParameterizedTest
    @ValueSource(strings = {"bash", "zsh", "fish"})
    void aShellFollowsAndCompletes(String shell) {
        use(shell);
        task("fix-login");
        sh(
                "tmux -u -f /dev/null new-session -d -s user -x 120 -y 40 -c \"$PWD\" \"$1\"",
                Map.of("bash", "bash --norc", "zsh", "zsh -f", "fish", "fish --no-config")
                        .get(shell));
        type(shell.equals("fish") ? "sprig shell-init fish | source" : "eval \"$(sprig shell-init " + shell + ")\"");
        type("sprig new second --cd >/dev/null; echo in=$PWD");
        see("in=" + root + "/shop.tasks/second");
        type("sprig remove second; echo out=$PWD.");
        see("out=" + repo + ".");
        for (List<String> step : List.of(
                List.of("sprig stat", "sprig status"),
                List.of("fix-l", "status fix-login"),
                List.of("--js", "fix-login --json"))) {
            sh("tmux send-keys -t user: -l -- \"$1\"", step.get(0));
            press("Tab");
            see(step.get(1));
        }
        press("C-u");
        type("sprig cd login; echo last=$PWD");
        see("last=" + root + "/shop.tasks/fix-login");
    }

    @Test
    void pickersFilterMarkAndLeaveTheTerminalAsItWas() {
        for (String name : List.of("alpha", "beta", "gamma", "delta")) {
            commit(task(name), name, name);
        }
        sh("git merge -q alpha beta -m both");
        terminal();
        type("eval \"$(sprig shell-init bash)\"; before=$(stty -g); sprig cd; echo in=$PWD");
        see("5 of 5");
        type("gam");
        see("in=" + root + "/shop.tasks/gamma");
        type("clear; sprig remove; echo status=$?");
        see("> [ ] gamma");
        press("Escape");
        see("status=3");
        type("clear; sprig remove; echo status=$?");
        see("> [ ] gamma");
        press("Up");
        press("Enter");
        see("Removed delta");
        type("clear; sprig clean; test $before = $(stty -g); echo same=$?");
        see("[x] beta");
        press("Tab");
        press("Enter");
        see("same=0");
        assertThat(sh("ls ../shop.tasks").lines()).containsExactly("alpha", "gamma");
    }

    @Test
    void watchFollowsChanges() {
        terminal();
        type("sprig list --watch");
        see("TASK");
        task("late");
        see("late");
        press("C-c");
        type("echo back$?.");
        see("back130.");
    }

    @Test
    void twoMergesAtOnceBothLand() {
        config("[[hooks.pre-merge]]\nrun = 'sleep 1; ls one two 2>/dev/null | xargs >>~/gates'\n");
        commit(task("one"), "one", "x");
        commit(task("two"), "two", "x");
        sh("sprig merge one & sprig merge two && wait $!");
        assertThat(sh("git ls-files one two; git status --porcelain; tail -n 1 ~/gates"))
                .isEqualTo("one\ntwo\none two");
    }

    @Test
    void aWipCommitSkipsOnlyTheMessageJobs() {
        config("[[hooks.commit-msg]]\nuse = 'conventional-commit'\n[[hooks.pre-commit]]\nuse = 'conflict-markers'\n");
        launch("hooks", "install").ok();
        Path dir = task("one");
        write(dir.resolve("a.txt"), "<<<<<<< ours\n");
        trySh(dir, "sprig commit --wip").fails(1, "conflict marker");
        write(dir.resolve("a.txt"), "fine\n");
        trySh(dir, "sprig commit -m sloppy").fails(1, "type");
        trySh(dir, "sprig commit --wip").ok();
    }

    @Test
    void gitSprigWorksWhereTheUserStands() {
        sprig("init", "--aliases").ok();
        Path dir = task("one");
        write(dir.resolve("deep/new.txt"), "x");
        sh(dir.resolve("deep"), "git sprig commit -m 'Two words' new.txt");
        assertThat(sh("git log -1 --format=%s one")).isEqualTo("Two words");
    }
}
