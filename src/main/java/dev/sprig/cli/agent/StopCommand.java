package dev.sprig.cli.agent;

import dev.sprig.agent.AgentControl;
import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.host.Async;
import dev.sprig.host.text.Wording;
import dev.sprig.task.Task;
import java.util.List;

public final class StopCommand extends Command {
    private final Arg<String> names =
            syntax.rest("TASK", "Whole names, branches or paths. Default: the task you are in.");
    private final Arg<Boolean> all =
            syntax.flag("--all", "Every agent of the project.").insteadOf(names);

    @Override
    public Result run(Invocation call) {
        List<Task> chosen = all.isSet()
                ? call.tasks().all().stream()
                        .filter(task -> task.liveAgent().isPresent())
                        .toList()
                : call.lookup().exact(names.list());
        if (call.isDryRun()) {
            return Result.planned(chosen.stream()
                    .filter(task -> task.liveAgent().isPresent())
                    .map(task -> "end the agent of " + task.name() + " and all that it started")
                    .toList());
        }
        List<String> stopped = Async.map(
                        chosen,
                        Math.max(1, chosen.size()),
                        task -> new AgentControl(call.opened()).stop(task) ? task.name() : "")
                .stream()
                .filter(name -> !name.isEmpty())
                .toList();
        record Stopped(List<String> stopped) {}
        return Result.of(
                new Stopped(stopped),
                stopped.isEmpty() ? "No agent was running." : "Stopped " + Wording.some(stopped) + ".");
    }
}
