package dev.sprig.cli;

import dev.sprig.host.Plan;
import dev.sprig.host.Wording;
import dev.sprig.ship.Promotion;
import dev.sprig.ship.Sync;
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
