package dev.sprig.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.InTmux;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PanesIT extends InTmux {
    @BeforeEach
    void addAgent() {
        program("mine", "echo agent here; read -r status; exit $status");
        write(home.resolve(".config/sprig/config.toml"), "agent = 'mine'\nagents.mine.interactive = ['mine']\n");
        env.put("PS1", "> ");
    }

    private List<String> panes() {
        return sh(root, "tmux list-panes -a -F '#{pane_id}' || true").lines().toList();
    }

    private void await(String pane, String text) {
        eventually(
                pane + " shows " + text,
                () -> sh("tmux capture-pane -p -J -t \"$1\"", pane).contains(text));
    }

    private void startAgent() {
        sprig("run", "t", "--tmux").ok();
        await("%0", "agent here");
    }

    @ParameterizedTest
    @ValueSource(strings = {"stop t", "remove t --force"})
    void aPaneThatTheUserOpenedOutlivesTheAgent(String command) {
        startAgent();
        sh("tmux split-window -d -c / -t %0");
        sprig(command.split(" ")).ok();
        assertThat(panes()).containsExactly("%1");
    }

    @Test
    void aRerunClosesOnlyThePaneOfTheFailedAgent() {
        startAgent();
        sh("tmux split-window -d -c / -t %0; tmux send-keys -t %0 4 Enter");
        await("%0", "Press Enter");
        assertThat(sprig("run", "t", "--tmux").ok().err()).contains("%1", "stays open");
        assertThat(panes()).containsExactly("%1", "%2");
        await("%2", "agent here");
        sprig("stop", "t").ok();
        assertThat(panes()).containsExactly("%1");
    }

    @Test
    void aPaneThatTheUserRespawnedStays() {
        startAgent();
        sh("tmux respawn-pane -k -c / -t %0 'exec sleep 60'");
        sprig("stop", "t").ok();
        assertThat(panes()).containsExactly("%0");
    }

    @Test
    void ofTheShellsOfAWorkspaceOnlyTheUntouchedOneIsClosed() {
        sh(root, "mkdir ws && touch ws/sprig.toml && for name in a b c; do git clone -q shop ws/$name; done");
        repo = root.resolve("ws");
        startAgent();
        List.of("%1", "%2", "%3").forEach(pane -> await(pane, ">"));
        sh("tmux send-keys -t %1 'echo used$?' Enter; tmux send-keys -t %2 'half typed'");
        await("%1", "used0");
        await("%2", "half typed");
        sprig("stop", "t").ok();
        assertThat(panes()).containsExactlyInAnyOrder("%1", "%2");
    }

    @Test
    void stopSparesATmuxServerThatTheAgentStarted() {
        program("mine", "tmux new-session -d -c / && touch ~/started; sleep 60");
        config("agents.mine.headless = ['mine']");
        launch("run", "t", "go", "--background").ok();
        eventually("the server runs", () -> Files.exists(home.resolve("started")));
        sh("tmux new-window -d -c /");
        sprig("stop", "t").ok();
        assertThat(panes()).contains("%1");
    }
}
