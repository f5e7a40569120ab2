package dev.sprig.cli;

import dev.sprig.hook.Shims;
import dev.sprig.host.Json;
import java.util.List;

final class HooksUninstallCommand extends Command {
    @Override
    Result run(Call call) {
        Shims shims = new Shims(call.project());
        if (call.isDryRun()) {
            return Result.planned(
                    List.of("take sprig's hooks out of " + shims.folder() + ", and put back those that were there"));
        }
        boolean found = shims.uninstall();
        return Result.of(
                Json.object().put("removed", found),
                found ? "Removed sprig's git hooks." : "sprig's git hooks are not installed.");
    }
}
