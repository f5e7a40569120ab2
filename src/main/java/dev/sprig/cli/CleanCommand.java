package dev.sprig.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.host.Json;
import dev.sprig.host.Plan;
import dev.sprig.host.Wording;
import dev.sprig.ship.Cleanup;
import dev.sprig.task.Tasks;
import dev.sprig.task.Trash;
import dev.sprig.task.TrashEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

final class CleanCommand extends Command {
    private final Argument all = syntax.flag("--all", "Also worktrees that other tools made.");
    private final Argument stale = syntax.option(
            "--stale", "TIME", "Also tasks with no commit for this long, such as 30d. Their branches stay.");
    private final Argument branches = syntax.flag("--branches", "Also merged branches without a worktree.");
    private final Argument remote = syntax.flag("--remote", "Delete the merged branches on their remote too.");
    private final Argument emptyTrash = syntax.flag("--trash", "Only empty the trash. This cannot be undone.");
    private final Argument noHooks = CreationOptions.noHooks(syntax);

    @Override
    Result run(Call call) {
        Stream.of(all, stale, branches, remote).forEach(other -> Argument.atMostOne(emptyTrash, other));
        if (!emptyTrash.isSet()) {
            return clean(
                    call,
                    call.tasks(),
                    new Cleanup.Options(
                            all.isSet(),
                            stale.duration().orElse(null),
                            branches.isSet(),
                            remote.isSet(),
                            !noHooks.isSet()));
        }
        Trash trash = new Trash(call.project());
        List<TrashEntry> entries = trash.entries();
        if (!entries.isEmpty()) {
            call.requireConsent("Delete " + Wording.some(names(entries)) + " for good?");
        }
        Plan plan = new Plan(call.host());
        entries.forEach(entry -> plan.addKeeping("delete " + entry.id() + " for good", () -> trash.delete(entry)));
        return call.perform(
                plan,
                () -> Result.of(
                        Json.object().set("deleted", Json.array(names(entries))),
                        entries.isEmpty() ? "Nothing to delete." : deleted(entries)));
    }

    static Result clean(Call call, Tasks tasks, Cleanup.Options options) {
        Cleanup cleanup = new Cleanup(tasks, options);
        ObjectNode json = Json.object();
        ArrayNode skipped = json.putArray("skipped");
        List<Cleanup.Finding> ready = new ArrayList<>();
        for (Cleanup.Finding finding : cleanup.findings()) {
            if (finding.obstacle().isEmpty()) {
                ready.add(finding);
            } else {
                skipped.addObject()
                        .put("name", finding.name())
                        .put("reason", finding.reason())
                        .put("obstacle", finding.obstacle());
                call.note(Colours.harmless(
                        "Keeping " + finding.name() + " (" + finding.reason() + "): it " + finding.obstacle()));
            }
        }
        Plan plan = cleanup.plan(ready.isEmpty() || call.isDryRun() ? ready : choose(call, ready, options));
        Trash trash = new Trash(tasks.project());
        List<TrashEntry> expired = trash.expired();
        expired.forEach(entry -> plan.addKeeping("delete " + entry.id() + " for good", () -> trash.delete(entry)));
        return call.perform(plan, () -> {
            json.set("deleted", Json.array(names(expired)));
            boolean removed = cleanup.attempts().stream()
                    .anyMatch(attempt -> attempt.result().equals("removed"));
            return AttemptReport.of(
                    call,
                    json,
                    "",
                    cleanup.attempts(),
                    (removed ? "Undo: sprig restore NAME\n" : "")
                            + (!expired.isEmpty() ? deleted(expired) : ready.isEmpty() ? "Nothing to clean." : ""));
        });
    }

    private static List<Cleanup.Finding> choose(Call call, List<Cleanup.Finding> ready, Cleanup.Options options) {
        String question = "Move these to the trash"
                + (options.remote() ? ", and delete the merged branches on their remote?" : "?");
        if (Picker.isPossible(call)) {
            return Picker.among(call, question, ready, finding -> List.of(label(finding), finding.reason()));
        } else if (!call.isConsenting()) {
            ready.forEach(finding -> call.note(Colours.harmless(label(finding) + ": " + finding.reason())));
        }
        call.requireConsent(question);
        return ready;
    }

    private static String label(Cleanup.Finding finding) {
        return finding.name() + (finding.task() == null ? " (branch)" : "");
    }

    private static List<String> names(List<TrashEntry> entries) {
        return entries.stream().map(TrashEntry::name).toList();
    }

    private static String deleted(List<TrashEntry> entries) {
        return "Deleted " + Wording.some(names(entries)) + " from the trash.";
    }
}
