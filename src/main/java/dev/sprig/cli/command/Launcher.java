package dev.sprig.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprig.host.Async;
import dev.sprig.host.Cancellation;
import dev.sprig.host.Environment;
import dev.sprig.host.Launch;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * The script that started this JVM.
 *
 * @param handsOver whether it waits to become the program that a command asks for, so that no JVM idles beside it
 * @param cdFile where the shell's function looks for a folder to go to; empty if there is no such function
 */
public record Launcher(Path path, boolean handsOver, String cdFile) {
    public Launcher(Path path, boolean handsOver) {
        this(path, handsOver, "");
    }

    /** The process that an interactive program will be, or be the child of. */
    public ProcessHandle owner() {
        return handsOver ? ProcessHandle.current().parent().orElseThrow() : ProcessHandle.current();
    }

    /** A shell cannot pass a signal on to the child it waits for, so its end is taken as one. */
    public void followInto(Cancellation cancellation) {
        if (handsOver) {
            Async.start(() -> {
                long script = Long.getLong("sprig.pid", 0);
                do {
                    Async.pause(Duration.ofMillis(100));
                } while (ProcessHandle.current()
                        .parent()
                        .filter(parent -> parent.pid() == script)
                        .isPresent());
                cancellation.cancel();
                return true;
            });
        }
    }

    public void handOver(Environment current, Launch launch, boolean reopenTerminal, List<String> afterwards) {
        try (OutputStream script = new FileOutputStream("/dev/fd/9")) {
            script.write(orders(current, launch, reopenTerminal, afterwards).getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Tells the script what to run, in lines that start with a letter for their meaning. None is ever evaluated.
     *
     * @param afterwards the task whose agent's end is to be recorded; empty for none
     */
    public static String orders(Environment current, Launch launch, boolean reopenTerminal, List<String> afterwards) {
        StringBuilder lines = new StringBuilder(line('d', launch.dir().toString()));
        for (String name : current.variables().keySet()) {
            if (!launch.env().variables().containsKey(name)) {
                lines.append(line('u', name));
            }
        }
        launch.env().variables().forEach((name, value) -> {
            // A shell cannot export other names, such as those of bash's functions.
            if (!value.equals(current.variables().get(name)) && name.matches("[A-Za-z_]\\w*")) {
                lines.append(line('e', name + "=" + value));
            }
        });
        launch.argv().forEach(argument -> lines.append(line('a', argument)));
        lines.append(reopenTerminal ? line('t', "") : "");
        afterwards.forEach(argument -> lines.append(line('w', argument)));
        return lines.toString();
    }

    private static String line(char meaning, String text) {
        return meaning + text.replace("\n", "\n+") + "\n";
    }
}
