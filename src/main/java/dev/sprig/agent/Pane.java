package dev.sprig.agent;

import dev.sprig.host.Processes;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A pane of a task's tmux window.
 *
 * @param ours whether it runs the command that sprig gave it, which a pane that was split off or respawned does not
 * @param viewed whether it shows a full-screen program or is being scrolled
 */
record Pane(String id, long pid, boolean ours, boolean dead, boolean viewed, String cursorRow) {
    static final String FORMAT = "#{pane_id} #{pane_pid} #{m:*exec env -i TERM=* --orders *,#{pane_start_command}}"
            + " #{pane_dead} #{||:#{alternate_on},#{pane_in_mode}} #{cursor_y}";

    static Pane parse(String line) {
        String[] words = line.split(" ");
        return new Pane(
                words[0],
                Long.parseLong(words[1]),
                words[2].equals("1"),
                words[3].equals("1"),
                words[4].equals("1"),
                words[5]);
    }

    /** Whether it holds only the last words of an agent, or a shell in which nothing was typed. In doubt it does not. */
    boolean isLeftOver(Supplier<String> textUpToCursor) {
        Optional<ProcessHandle> process =
                ProcessHandle.of(pid).filter(found -> Processes.Id.of(found).isRunning());
        if (!ours || dead || process.isEmpty()) {
            return ours;
        } else if (process.get().children().findAny().isPresent()) {
            return false;
        }
        boolean launcher =
                List.of(process.get().info().arguments().orElse(new String[0])).contains("--orders");
        return launcher || (!viewed && isOnlyAPrompt(textUpToCursor.get()));
    }

    private static boolean isOnlyAPrompt(String text) {
        return text.matches("([^\n]*[$#%>❯] +)?\n");
    }
}
