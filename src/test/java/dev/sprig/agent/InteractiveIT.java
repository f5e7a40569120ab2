package dev.sprig.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.InTmux;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InteractiveIT extends InTmux {
    private static final String AGENT = """
            trap 'echo "size $(stty size)"' WINCH
            trap 'echo interrupted' INT
            echo $$ >~/pid
            echo "agent here"
            while :; do read -r line || continue; echo "heard $line"; [ "$line" != bye ] || exit 5; done
            """;

    @ParameterizedTest
    @ValueSource(strings = {"", "[[hooks.post-agent]]\nrun = 'touch ~/after'"})
    void theAgentOwnsTheTerminalAndNoJvmStaysBesideIt(String jobs) {
        program("mine", AGENT);
        config("agent = 'mine'\nagents.mine.interactive = ['mine']\n" + jobs);
        terminal();
        type("sprig run t");
        see("agent here");
        long shell = Long.parseLong(sh("tmux display -p -t user: '#{pane_pid}'"));
        assertThat(ProcessHandle.of(shell).orElseThrow().descendants())
                .noneMatch(process -> process.info().command().orElse("").endsWith("java"));
        assertThat(listed("t").at("/agent/state").asText()).isEqualTo("working");
        sprig("remove", "t").fails(3, "in use by mine");
        press("C-c");
        see("interrupted");
        sh("tmux resize-window -t user: -x 70 -y 30");
        see("size 30 70");
        press("C-z");
        see("Stopped");
        type("fg");
        type("bye");
        see("heard bye");
        type("echo status $?");
        see("status 5");
        assertThat(Files.exists(home.resolve("after"))).isEqualTo(!jobs.isEmpty());
    }

    @Test
    void withNoAgentTheUsersShellOpensInTheTask() {
        terminal();
        type("sprig run t 'Fix it'");
        see("No agent is installed");
        type("echo \"in $SPRIG_TASK $(git branch --show-current)\"; cat .sprig/prompt.md");
        see("in t t\nFix it");
    }

    @Test
    void aPromptFromAPipeLeavesTheKeyboardToTheAgent() {
        program("mine", "echo \"told $1\"\n" + AGENT);
        config("agent = 'mine'\nagents.mine.interactive = ['mine', '{{prompt}}']");
        terminal();
        type("printf piped | sprig run t --prompt-file -");
        see("told piped");
        type("bye");
        see("heard bye");
    }

    @Test
    void slowWorkShowsProgressAndApprovalIsAsked() {
        write(
                repo.resolve("sprig.toml"),
                "[[hooks.post-create]]\nname = 'slow job'\nrun = 'until [ -e ~/go ]; do sleep 0.1; done'");
        terminal();
        type("sprig new t");
        see("Approve? [y/N]");
        type("y");
        see(" s  slow job");
        write(home.resolve("go"), "");
        see("shop.tasks/t");
        assertThat(screen()).doesNotContain(" s  slow job");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "touch ~/waiting; sleep 60",
                // As a process does that is being started while the key is pressed, this one misses the signal.
                "(trap '' INT; touch ~/waiting; exec sleep 60)"
            })
    void ctrlCDuringCreationUndoesIt(String checkout) {
        String before = projectState();
        beforeGit("*read-tree*", checkout);
        interruptCreation();
        type("echo status $?");
        see("status 130");
        assertThat(projectState()).isEqualTo(before);
    }

    @Test
    void aSecondCtrlCDoesNotBreakTheUndo() {
        String before = projectState();
        beforeGit("*read-tree*|*update-ref*", """
                case "$*" in *read-tree*) touch ~/waiting; sleep 60 ;; esac
                [ ! -e ~/waiting ] || { touch ~/undoing; until [ -e ~/go ]; do sleep 0.1; done; }""");
        interruptCreation();
        eventually("the undo has begun", () -> Files.exists(home.resolve("undoing")));
        press("C-c");

        write(home.resolve("go"), "");
        type("echo status $?");
        see("status 130");
        assertThat(projectState()).isEqualTo(before);
    }

    private void interruptCreation() {
        terminal();
        type("sprig run t");
        eventually("the checkout has begun", () -> Files.exists(home.resolve("waiting")));
        press("C-c");
    }

    @Test
    void anErrorBreaksBetweenWordsAndKeepsItsCommandWhole() {
        write(task("a-task-with-changes").resolve("loose.txt"), "x");
        terminal();
        type("sprig remove a-task-with-changes");
        see("can undo.");
        assertThat(sh("tmux capture-pane -p -t user:"))
                .contains("`sprig remove --force a-task-with-changes`", "`sprig restore`");
    }
}
