package dev.sprig.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.host.Json;
import dev.sprig.host.Launch;
import dev.sprig.host.Outcome;
import dev.sprig.host.ShellWords;
import dev.sprig.host.SprigException;
import dev.sprig.task.Task;
import dev.sprig.task.Tasks;
import java.util.List;

final class ExecCommand extends Command {
    private final Argument name = syntax.task();

    ExecCommand() {
        syntax.trailing("The command follows --, as in: sprig exec fix-login -- npm test");
    }

    @Override
    Result run(Call call) {
        if (call.trailing().isEmpty()) {
            throw SprigException.usage(
                    "usage",
                    "there is no command to run",
                    "Put it after --, as in `sprig exec fix-login -- npm test`.");
        }
        Task task = Tasks.present(call.lookup().exact(name.value()));
        Launch launch = Launch.of(call.trailing(), task.path(), call.tasks().environment(task));
        if (call.isDryRun()) {
            return Result.planned(List.of("run " + ShellWords.join(call.trailing()) + " in " + task.path()));
        } else if (!call.isJson()) {
            return call.handOver(launch);
        }
        Outcome outcome = call.host()
                .child(launch.dir(), launch.argv())
                .env(launch.env())
                .stoppable(null)
                .capture();
        ObjectNode json = Json.object();
        json.putArray("results")
                .addObject()
                .put("repo", call.project().name())
                .put("status", outcome.status())
                .put("stdout", outcome.text())
                .put("stderr", outcome.stderr());
        return new Result(json, "", outcome.status());
    }
}
