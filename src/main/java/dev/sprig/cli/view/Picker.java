package dev.sprig.cli.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.term.Colours;
import dev.sprig.cli.term.Markup;
import dev.sprig.cli.term.Terminal;
import dev.sprig.host.Reporter;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.ShellWords;
import dev.sprig.task.Task;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A list on the terminal that is narrowed by typing. */
public final class Picker {
    private static final int SHOWN = 12;
    private static final int NO_KEY = -1;
    private static final int ESCAPE = 27;
    private static final int UP = 16;
    private static final int DOWN = 14;

    private final Invocation call;
    private final String title;
    private final List<String> lines;
    private final boolean several;
    private final Set<Integer> marked = new TreeSet<>();
    private final ByteArrayOutputStream typed = new ByteArrayOutputStream();
    private int cursor;

    private Picker(Invocation call, String title, List<String> lines, boolean several) {
        this.call = call;
        this.title = title;
        this.lines = lines;
        this.several = several;
    }

    public static boolean isPossible(Invocation call) {
        return call.terminal().hasKeyboard() && !call.isJson() && !call.isConsenting();
    }

    /** The named task; without a name, the one that the user picks, or else the current one. */
    public static Task task(Invocation call, Arg<String> name, String title) {
        if (name.isSet() || !isPossible(call)) {
            return call.lookup().loose(name.value());
        }
        return tasks(call, call.tasks().all(), title, false).get(0);
    }

    public static List<Task> tasks(Invocation call, List<Task> tasks, String title, boolean several) {
        Picker picker = new Picker(
                call,
                title,
                columns(tasks.stream()
                        .map(task -> List.of(task.name(), call.shown(task.path())))
                        .toList()),
                several);
        picker.cursor = Math.max(
                0,
                IntStream.range(0, tasks.size())
                        .filter(i -> call.host().cwd().startsWith(tasks.get(i).path()))
                        .max()
                        .orElse(0));
        return picker.run().stream().map(tasks::get).toList();
    }

    /** The items that the user leaves marked; at first all are. */
    public static <T> List<T> among(Invocation call, String title, List<T> items, Function<T, List<String>> cells) {
        Picker picker =
                new Picker(call, title, columns(items.stream().map(cells).toList()), true);
        IntStream.range(0, items.size()).forEach(picker.marked::add);
        List<Integer> chosen = picker.run();
        if (picker.marked.isEmpty()) {
            throw Invocation.declined();
        }
        return chosen.stream().map(items::get).toList();
    }

    private static List<String> columns(List<List<String>> rows) {
        int width = rows.stream().mapToInt(row -> row.get(0).length()).max().orElse(0);
        return rows.stream()
                .map(row -> (row.get(0) + " ".repeat(width - row.get(0).length() + 2) + row.get(1)).replace('\n', ' '))
                .toList();
    }

    private List<Integer> run() {
        if (lines.isEmpty()) {
            throw SprigException.failed("no-task", "there are no tasks", "Start one with `sprig new NAME`.");
        }
        String settings = Terminal.stty(call.host(), "-g");
        try (Reporter.Activity quiet = call.host().reporter().pause();
                InputStream device = new FileInputStream("/dev/tty")) {
            // Reads give up after a tenth of a second, so that a signal is noticed and Esc is told from an arrow key.
            Terminal.stty(call.host(), "-icanon -echo -iexten min 0 time 1");
            try {
                return interact(device);
            } finally {
                call.terminal().messages().paint(Markup.LINE_START + Markup.control("J", "?7h"));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            Terminal.stty(call.host(), ShellWords.quote(settings));
        }
    }

    private List<Integer> interact(InputStream device) throws IOException {
        while (true) {
            List<Integer> matches = matches();
            cursor = Math.max(0, Math.min(cursor, matches.size() - 1));
            call.terminal().messages().paint(drawing(matches));
            int key = key(device);
            switch (key) {
                case ESCAPE, 4 -> throw Invocation.declined();
                case UP -> cursor--;
                case DOWN -> cursor++;
                case '\n', '\r' -> {
                    List<Integer> visible =
                            matches.stream().filter(marked::contains).toList();
                    if (!matches.isEmpty()) {
                        return visible.isEmpty() ? List.of(matches.get(cursor)) : visible;
                    }
                }
                case '\t' -> {
                    if (several && !matches.isEmpty() && !marked.remove(matches.get(cursor))) {
                        marked.add(matches.get(cursor));
                    }
                    cursor++;
                }
                default -> edit(key);
            }
        }
    }

    private void edit(int key) {
        if (key == 127 || key == '\b') {
            String text = typed.toString(UTF_8);
            typed.reset();
            typed.writeBytes(text.substring(0, text.isEmpty() ? 0 : text.offsetByCodePoints(text.length(), -1))
                    .getBytes(UTF_8));
        } else if (key >= ' ') {
            typed.write(key);
            cursor = 0;
        }
    }

    private int key(InputStream device) throws IOException {
        int key = NO_KEY;
        while (key == NO_KEY) {
            call.host().cancellation().check();
            key = device.read();
        }
        if (key != ESCAPE || device.read() == NO_KEY) {
            return key;
        }
        int last = device.read();
        while (last != NO_KEY && last < '@') {
            last = device.read();
        }
        return last == 'A' ? UP : last == 'B' ? DOWN : 0;
    }

    /** By name if any name fits, since all paths have much in common. */
    private List<Integer> matches() {
        String filter = typed.toString(UTF_8).toLowerCase(Locale.ROOT);
        List<Integer> anywhere = IntStream.range(0, lines.size())
                .filter(i -> lines.get(i).toLowerCase(Locale.ROOT).contains(filter))
                .boxed()
                .toList();
        List<Integer> byName = anywhere.stream()
                .filter(i ->
                        lines.get(i).split("  ", 2)[0].toLowerCase(Locale.ROOT).contains(filter))
                .toList();
        return byName.isEmpty() ? anywhere : byName;
    }

    private String drawing(List<Integer> matches) {
        Colours colours = call.terminal().colours('2');
        List<String> rows = new ArrayList<>();
        int first = Math.max(0, cursor - SHOWN + 1);
        for (int i = first; i < Math.min(matches.size(), first + SHOWN); i++) {
            String row = (several ? marked.contains(matches.get(i)) ? "[x] " : "[ ] " : "") + lines.get(matches.get(i));
            rows.add(i == cursor ? colours.bold("> " + row) : "  " + row);
        }
        rows.add(colours.dim(matches.size() + " of " + lines.size() + ". Type to filter; "
                + (several ? "Tab marks, " : "") + "Enter accepts, Esc cancels."));
        return Markup.LINE_START + Markup.control("?7l", "J") + "\n" + String.join("\n", rows)
                + Markup.control(rows.size() + "A") + Markup.LINE_START + title + " " + typed.toString(UTF_8);
    }
}
