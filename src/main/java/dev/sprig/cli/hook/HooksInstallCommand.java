package dev.sprig.cli.hook;

import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.config.Event;
import dev.sprig.hook.install.Shims;
import dev.sprig.host.Plan;
import dev.sprig.host.text.Wording;
import dev.sprig.task.OpenProject;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

public final class HooksInstallCommand extends Command {
    @Override
    public Result run(Invocation call) {
        List<OpenProject> repositories = call.opened().repositories();
        Plan plan = new Plan(call.host());
        for (OpenProject repository : repositories) {
            Shims shims = new Shims(repository.project());
            plan.add(
                    "install the git hooks in " + shims.folder(),
                    () -> shims.install(call.launcher().path()));
        }
        return call.perform(plan, () -> {
            List<String> folders = new ArrayList<>();
            Set<String> chained = new LinkedHashSet<>();
            for (OpenProject repository : repositories) {
                Shims shims = new Shims(repository.project());
                warnOfForeign(repository);
                folders.add(shims.folder().toString());
                shims.states(repository.project().home())
                        .forEach((event, state) ->
                                chained.addAll(state == Shims.State.CHAINED ? List.of(event.key()) : List.of()));
            }
            record Installed(String folder, Set<String> chained) {}
            return Result.of(
                    new Installed(String.join("\n", folders), chained),
                    "Installed the git hooks in " + Wording.some(folders) + "."
                            + (chained.isEmpty()
                                    ? ""
                                    : "\nThe hooks that were there still run: " + Wording.some(chained)));
        });
    }

    /** Names the hooks that sprig may not change, where that leaves jobs or adoption off. */
    public static void warnOfForeign(OpenProject opened) {
        Shims shims = new Shims(opened.project());
        shims.states(opened.project().home()).forEach((event, state) -> {
            if (state == Shims.State.FOREIGN
                    && (!opened.config().jobs(event).isEmpty()
                            || event == Event.POST_CHECKOUT
                            || event == Event.PRE_COMMIT)) {
                String why = shims.isShared() ? " serves other repositories too" : " is tracked";
                opened.host()
                        .reporter()
                        .warn(shims.folder().resolve(event.key()) + why
                                + ", so sprig leaves it alone. To run sprig's jobs, add: " + Shims.callLine(event));
            }
        });
    }
}
