package dev.sprig.cli.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.InTmux;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class TerminalIT extends InTmux {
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

    private void terminalWithTasks(String... names) {
        for (String name : names) {
            commit(task(name), name, name);
        }
        terminal();
    }

    @Test
    void thePickerFiltersByWhatIsTyped() {
        terminalWithTasks("alpha", "gamma");
        type("eval \"$(sprig shell-init bash)\"; sprig cd; echo in=$PWD");
        see("3 of 3");
        type("gam");
        see("in=" + root + "/shop.tasks/gamma");
    }

    @Test
    void escapeLeavesThePickerAndTheTerminalAsItWas() {
        terminalWithTasks("delta", "gamma");
        type("before=$(stty -g); sprig remove; echo status=$?; test $before = $(stty -g); echo same=$?");
        see("[ ] gamma");
        press("Escape");
        see("status=3\nsame=0");
        assertThat(sh("ls ../shop.tasks").lines()).containsExactly("delta", "gamma");
    }

    @Test
    void thePickerStartsAtTheCurrentTaskAndMovesByTheArrows() {
        terminalWithTasks("delta", "gamma");
        type("cd ../shop.tasks/gamma; sprig remove");
        see("> [ ] gamma");
        press("Up");
        see("> [ ] delta");
        sh("tmux send-keys -t user: -H 1b 4f 42");
        see("> [ ] gamma");
        press("Up");
        press("Enter");
        see("Removed delta");
    }

    @Test
    void tabTakesAMarkOffAndTheTerminalIsLeftAsItWas() {
        terminalWithTasks("alpha", "beta");
        sh("git merge -q alpha beta -m both");
        type("before=$(stty -g); sprig clean; test $before = $(stty -g); echo same=$?");
        see("[x] beta");
        press("Tab");
        press("Enter");
        see("same=0");
        assertThat(sh("ls ../shop.tasks")).isEqualTo("alpha");
    }

    @Test
    void backspaceTakesBackAWholeCharacterAndOtherKeysAreIgnored() {
        terminalWithTasks("alpha", "gamma");
        type("sprig cd");
        see("3 of 3");
        sh("tmux send-keys -t user: g Right Home é");
        see("Go to: gé");
        press("BSpace");
        type("amm");
        see(root + "/shop.tasks/gamma\n>");
    }

    @Test
    void ctrlCLeavesThePickerAndTheTerminalAsItWas() {
        terminalWithTasks("alpha");
        type("stty -g >~/before; sprig cd");
        see("2 of 2");
        press("C-c");
        see("Run the command again.\n>");
        type("test $(cat ~/before) = $(stty -g); echo same=$?");
        see("same=0");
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
}
