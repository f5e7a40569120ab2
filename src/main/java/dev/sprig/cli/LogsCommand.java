package dev.sprig.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprig.agent.AgentLog;
import dev.sprig.agent.LogReader;
import dev.sprig.host.Json;
import dev.sprig.task.Task;
import java.io.PrintStream;

final class LogsCommand extends Command {
    private static final int JSON_LIMIT = 100_000;

    private final Argument name = syntax.task();
    private final Argument follow = syntax.flag("-f --follow", "Go on until the agent ends.");
    private final Argument raw = syntax.flag("--raw", "As the agent wrote it.");

    @Override
    Result run(Call call) {
        Task task = call.lookup().loose(name.value());
        if (call.isJson()) {
            return end(call, task);
        }
        PrintStream out = call.terminal().out();
        boolean verbatim = raw.isSet() && !call.terminal().isTerminal('1');
        new LogReader(
                        call.tasks(),
                        task,
                        raw.isSet(),
                        text -> out.writeBytes((verbatim ? text : Colours.harmless(text)).getBytes(UTF_8)))
                .read(follow.isSet(), () -> {
                    if (out.checkError()) {
                        call.host().cancellation().cancel();
                    }
                });
        return Result.printed(0);
    }

    private Result end(Call call, Task task) {
        StringBuilder text = new StringBuilder();
        new LogReader(call.tasks(), task, raw.isSet(), piece -> {
                    text.append(piece);
                    if (text.length() > 2 * JSON_LIMIT) {
                        text.delete(0, text.length() - JSON_LIMIT - 1);
                    }
                })
                .read(follow.isSet(), () -> {});
        return Result.of(
                Json.object()
                        .put("name", task.name())
                        .put("log", AgentLog.of(call.tasks(), task).toString())
                        .put("truncated", text.length() > JSON_LIMIT)
                        .put("text", text.substring(Math.max(0, text.length() - JSON_LIMIT))),
                "");
    }
}
