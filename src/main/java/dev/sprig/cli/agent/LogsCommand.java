package dev.sprig.cli.agent;

import dev.sprig.agent.log.AgentLog;
import dev.sprig.agent.log.LogReader;
import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.term.Printer;
import dev.sprig.task.Task;
import java.nio.file.Path;

public final class LogsCommand extends Command {
    private static final int JSON_LIMIT = 100_000;

    private final Arg<String> name = syntax.task();
    private final Arg<Boolean> follow = syntax.flag("-f --follow", "Go on until the agent ends.");
    private final Arg<Boolean> raw = syntax.flag("--raw", "As the agent wrote it.");

    @Override
    public Result run(Invocation call) {
        Task task = call.lookup().loose(name.value());
        if (call.isJson()) {
            return end(call, task);
        }
        Printer out = call.terminal().out();
        StringBuilder unshown = new StringBuilder();
        Runnable show = () -> {
            out.print(unshown.toString());
            unshown.setLength(0);
        };
        new LogReader(call.opened(), task, raw.isSet(), piece -> {
                    if (raw.isSet()) {
                        out.printExact(piece);
                    } else {
                        // An agent may stream a secret in several pieces.
                        unshown.append(piece);
                        if (piece.endsWith("\n")) {
                            show.run();
                        }
                    }
                })
                .read(follow.isSet(), () -> {
                    show.run();
                    if (out.isClosed()) {
                        call.host().cancellation().cancel();
                    }
                });
        show.run();
        return Result.printed(0);
    }

    private Result end(Invocation call, Task task) {
        StringBuilder text = new StringBuilder();
        new LogReader(call.opened(), task, raw.isSet(), piece -> {
                    text.append(piece);
                    if (text.length() > 2 * JSON_LIMIT) {
                        text.delete(0, text.length() - JSON_LIMIT - 1);
                    }
                })
                .read(follow.isSet(), () -> {});
        record Tail(String name, Path log, boolean truncated, String text) {}
        int cut = Math.max(0, text.length() - JSON_LIMIT);
        return Result.of(new Tail(task.name(), AgentLog.of(call.opened(), task), cut > 0, text.substring(cut)), "");
    }
}
