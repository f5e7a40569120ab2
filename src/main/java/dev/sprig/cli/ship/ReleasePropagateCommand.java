package dev.sprig.cli.ship;

import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Call;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Result;
import dev.sprig.host.Plan;
import dev.sprig.host.text.Wording;
import dev.sprig.ship.Sync;
import dev.sprig.ship.release.Promotion;
import java.util.List;

public final class ReleasePropagateCommand extends Command {
    private final Argument push = syntax.flag("--push", "Fetch first, and push the branches.");
    private final Argument intoTasks = syntax.flag("--tasks", "Then sync the tasks that are based on them.");

    @Override
    public Result run(Call call) {
        Promotion promotion = new Promotion(call.inRepository().tasks(), push.isSet(), !call.isDryRun()).propagate();
        Plan plan = promotion.plan();
        Sync sync = new Sync(
                call.tasks(),
                intoTasks.isSet() ? promotion.tasks() : List.of(),
                new Sync.Options(false, false, true, false));
        if (intoTasks.isSet()) {
            plan.addKeeping(
                    "sync " + Wording.count(promotion.tasks().size(), "task"),
                    () -> sync.plan().run());
        }
        return call.perform(plan, () -> ReleasePromoteCommand.report(call, promotion, push.isSet(), sync.attempts()));
    }
}
