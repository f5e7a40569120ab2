package dev.sprig.cli;

import dev.sprig.hook.PassCache;
import dev.sprig.host.Json;
import dev.sprig.host.Plan;
import dev.sprig.host.Wording;
import dev.sprig.task.Trash;
import dev.sprig.task.TrashEntry;
import java.util.List;

final class CleanCommand extends Command {
    private final Argument emptyTrash = syntax.flag("--trash", "Empty the trash. This cannot be undone.");

    @Override
    Result run(Call call) {
        Trash trash = new Trash(call.project());
        List<TrashEntry> entries = emptyTrash.isSet() ? trash.entries() : trash.expired();
        List<String> names = entries.stream().map(TrashEntry::name).toList();
        if (emptyTrash.isSet() && !entries.isEmpty()) {
            call.requireConsent("Delete " + Wording.some(names) + " for good?");
        }
        Plan plan = new Plan(call.host());
        plan.add("forget old passes of cached jobs", new PassCache(call.project())::dropOld);
        entries.forEach(entry -> plan.addKeeping("delete " + entry.id() + " for good", () -> trash.delete(entry)));
        return call.perform(
                plan,
                () -> Result.of(
                        Json.object().set("deleted", Json.array(names)),
                        entries.isEmpty()
                                ? "Nothing to delete."
                                : "Deleted " + Wording.some(names) + " from the trash."));
    }
}
