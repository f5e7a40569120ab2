package dev.sprig.testing;

import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A test at a real terminal, on a tmux server of its own. */
public abstract class InTmux extends EndToEnd {
    @BeforeEach
    public void useTmux() {
        use("tmux");
        env.putAll(Map.of("TMUX_TMPDIR", home.toString(), "TERM", "xterm-256color", "SHELL", "/bin/sh"));
    }

    @AfterEach
    public void stopTmux() {
        trySh(root, "tmux kill-server");
    }

    /** Opens a terminal of 80 columns with this shell in it. */
    protected void terminal(String shell) {
        sh("tmux -u -f /dev/null new-session -d -s user -x 80 -y 40 -c \"$PWD\" \"$1\"", shell);
        type("echo ready$?");
        see("ready0");
    }

    protected void terminal() {
        terminal("PS1='> ' bash --norc --noprofile");
    }

    protected void type(String line) {
        sh("tmux send-keys -t user: -l -- \"$1\" && tmux send-keys -t user: Enter", line);
    }

    protected void press(String key) {
        sh("tmux send-keys -t user: \"$1\"", key);
    }

    protected String screen() {
        return sh(root, "tmux capture-pane -p -J -t user:");
    }

    protected void see(String text) {
        try {
            eventually("the screen shows " + text, () -> screen().contains(text));
        } catch (AssertionError e) {
            throw new AssertionError("'" + text + "' is not on the screen:\n" + screen(), e);
        }
    }
}
