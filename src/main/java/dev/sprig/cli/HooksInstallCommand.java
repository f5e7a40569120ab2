package dev.sprig.cli;

import dev.sprig.config.Config;
import dev.sprig.config.Event;
import dev.sprig.hook.Shims;
import dev.sprig.host.Json;
import dev.sprig.host.Plan;
import dev.sprig.host.Wording;
import java.util.ArrayList;
import java.util.List;

final class HooksInstallCommand extends Command {
    @Override
    Result run(Call call) {
        Shims shims = new Shims(call.project());
        Plan plan = new Plan(call.host())
                .add(
                        "install the git hooks in " + shims.folder(),
                        () -> shims.install(call.launcher().path()));
        return call.perform(plan, () -> {
            warnOfForeign(call);
            List<String> chained = new ArrayList<>();
            shims.states(call.project().home()).forEach((event, state) -> {
                if (state == Shims.State.CHAINED) {
                    chained.add(event.key());
                }
            });
            return Result.of(
                    Json.object().put("folder", shims.folder().toString()).set("chained", Json.array(chained)),
                    "Installed the git hooks in " + shims.folder() + "."
                            + (chained.isEmpty()
                                    ? ""
                                    : "\nThe hooks that were there still run: " + Wording.some(chained)));
        });
    }

    /** Names the hooks that sprig may not change, where that leaves jobs or adoption off. */
    static void warnOfForeign(Call call) {
        Shims shims = new Shims(call.project());
        Config config = ConfigCommand.effective(call);
        shims.states(call.project().home()).forEach((event, state) -> {
            if (state == Shims.State.FOREIGN
                    && (!config.jobs(event).isEmpty() || event == Event.POST_CHECKOUT || event == Event.PRE_COMMIT)) {
                String why = shims.isShared() ? " serves other repositories too" : " is tracked";
                call.host()
                        .reporter()
                        .warn(shims.folder().resolve(event.key()) + why
                                + ", so sprig leaves it alone. To run sprig's jobs, add: " + Shims.callLine(event));
            }
        });
    }
}
