package dev.sprig.cli;

import java.util.ArrayList;
import java.util.List;

/** The terminal's second screen, for a view that is drawn again and again. */
final class Screen implements AutoCloseable {
    private final Terminal terminal;

    Screen(Terminal terminal) {
        this.terminal = terminal;
        write("\033[?1049h\033[?25l\033[?7l");
    }

    void show(String text, int height) {
        List<String> lines = new ArrayList<>(text.lines().toList());
        if (lines.size() > height && height > 1) {
            int more = lines.size() - height + 1;
            lines.subList(height - 1, lines.size()).clear();
            lines.add("and " + more + " more");
        }
        write("\033[H" + String.join("\033[K\n", lines) + "\033[J");
    }

    private void write(String text) {
        terminal.out().print(text);
        terminal.out().flush();
    }

    @Override
    public void close() {
        write("\033[?7h\033[?25h\033[?1049l");
    }
}
