package dev.sprig.cli.ship;

import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.view.ItemReport;
import dev.sprig.ship.TaskSync;
import dev.sprig.task.Task;
import java.util.List;

public final class SyncCommand extends Command {
    private final Arg<String> name = syntax.task();
    private final Arg<Boolean> all = syntax.flag("--all", "Every task.").insteadOf(name);
    private final Arg<Boolean> merge = syntax.flag("--merge", "Merge the base in, and do not rebase.");
    private final Arg<Boolean> keepConflicts =
            syntax.flag("--keep-conflicts", "On a conflict, leave the rebase or merge for you to resolve.");
    private final Arg<Boolean> noFetch = syntax.flag("--no-fetch", "Go by what is here.");

    @Override
    public Result run(Invocation call) {
        List<Task> chosen =
                all.isSet() ? call.withoutMain() : List.of(call.lookup().exact(name.value()));
        TaskSync sync = new TaskSync(
                call.opened(),
                chosen.isEmpty() ? call.tasks().all() : chosen,
                new TaskSync.Options(merge.isSet(), keepConflicts.isSet(), all.isSet(), !noFetch.isSet()));
        if (call.isDryRun()) {
            sync.check();
        }
        return call.perform(sync.plan(), () -> ItemReport.of(call, null, "", sync.attempts()));
    }
}
