package dev.sprig.cli.task;

import static java.util.Objects.requireNonNullElse;

import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.term.Table;
import dev.sprig.cli.view.TaskJson;
import dev.sprig.cli.view.TrashReport;
import dev.sprig.git.Diff;
import dev.sprig.git.History;
import dev.sprig.git.checkout.SetAside;
import dev.sprig.host.Plan;
import dev.sprig.host.text.ShellWords;
import dev.sprig.host.text.Wording;
import dev.sprig.project.Project;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import dev.sprig.task.TaskMember;
import dev.sprig.task.TaskRecord;
import dev.sprig.task.status.BranchAnalyser;
import dev.sprig.task.trash.BranchTrash;
import dev.sprig.task.trash.Restoration;
import dev.sprig.task.trash.Trash;
import dev.sprig.task.trash.TrashEntry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

public final class RestoreCommand extends Command {
    private final Arg<String> name =
            syntax.optional("NAME", "A removed task, or an id from the list. Without it, list the trash.");

    @Override
    public Result run(Invocation call) {
        Trash trash = new Trash(call.project());
        if (!name.isSet()) {
            List<SetAside.Batch> replaced = new ArrayList<>();
            call.locator()
                    .withRepositories()
                    .forEach(opened ->
                            replaced.addAll(SetAside.in(opened.project().commonDir())));
            return list(call, trash.entries(), replaced);
        }
        for (OpenProject repository : call.opened().repositories()) {
            // In a workspace, a branch lies in the trash of its own repository.
            List<TrashEntry> entries = new Trash(repository.project()).entries();
            Optional<TrashEntry> branch = entries.stream()
                    .filter(found -> found.isBranch()
                            && List.of(found.name(), found.id()).contains(name.required()))
                    .findFirst();
            if (call.project().isWorkspace()
                    && branch.isPresent()
                    && trash.entries().stream().noneMatch(found -> found.name().equals(name.value()))) {
                return branch(call, repository.project(), branch.get());
            }
        }
        TrashEntry entry = trash.find(name.required());
        if (entry.isBranch()) {
            return branch(call, call.project(), entry);
        }
        return trash.inTurn(entry, () -> restore(call, entry));
    }

    /** A revert brings back the files that the commit deleted, also over ignored ones. */
    private static String howToRevert(TaskMember member, String commit) {
        List<String> deleted = Diff.paths(new Diff(member.project().git())
                .of(List.of(commit)).stream().filter(Diff.Entry::isDeleted).toList());
        return " To take it out, "
                + (deleted.isEmpty()
                        ? ""
                        : "move away any file of yours at " + Wording.some(deleted)
                                + ", which git would overwrite, and ")
                + "run there: git revert " + History.abbreviate(commit);
    }

    private static void noteMerged(Invocation call, Task task) {
        for (TaskMember member : call.tasks().members(task)) {
            TaskRecord.Absorbed landed = member.task().record().absorbed();
            if (new BranchAnalyser(member.opened()).of(member.task()).isMerged()) {
                call.note("The work of " + member.label() + " stays merged in "
                        + member.opened().branches().baseName(member.task()) + "."
                        + (landed == null || !landed.own() ? "" : howToRevert(member, landed.as())));
            }
        }
    }

    private static Result restore(Invocation call, TrashEntry entry) {
        Restoration restoration = Restoration.of(call.opened(), entry);
        return call.perform(restoration.plan(), () -> {
            Task task = restoration.task();
            Plan.finish(call.host(), "tell whether it is merged", () -> noteMerged(call, task));
            if (!entry.dropped().isEmpty()) {
                call.note("Not kept: " + String.join(", ", entry.dropped()) + ". Rebuild with `sprig setup "
                        + ShellWords.quote(task.name()) + "`.");
            }
            return Result.of(TaskJson.of(call.opened(), task), "Restored " + task.name() + " at " + task.path());
        });
    }

    private static Result branch(Invocation call, Project project, TrashEntry entry) {
        return call.perform(
                new BranchTrash(project).restoration(entry),
                () -> Result.of(
                        TrashReport.Entry.of(entry), "Restored the branch " + entry.name() + " in " + project.name()));
    }

    private static String contents(TrashEntry entry) {
        if (!entry.whole()) {
            return "(" + String.join(", ", entry.members().keySet()) + " only)";
        }
        String branch = requireNonNullElse(entry.branch(), "(detached)");
        return entry.isBranch() ? "(branch only)" : entry.name().equals(entry.branch()) ? "" : branch;
    }

    private static Result list(Invocation call, List<TrashEntry> entries, List<SetAside.Batch> replaced) {
        record Replaced(Path path, Instant time, List<String> files) {}
        record Listed(List<TrashReport.Entry> trash, List<Replaced> replaced) {}
        Table table = new Table("NAME", "BRANCH", "REMOVED", "KEPT FOR", "ID");
        Instant now = call.host().now();
        for (TrashEntry entry : entries) {
            String age = Wording.age(Duration.between(entry.removed(), now));
            String left = Wording.age(Duration.between(now, entry.expires()));
            table.row(entry.name(), contents(entry), age + " ago", left, entry.id());
        }
        List<Replaced> batches = new ArrayList<>();
        StringBuilder text = new StringBuilder(
                entries.isEmpty() ? "The trash is empty." : call.render(table).stripTrailing());
        text.append(
                replaced.isEmpty() ? "" : "\n\nFiles that sprig or a fixer replaced are kept for you to copy back:");
        for (SetAside.Batch batch : replaced) {
            batches.add(new Replaced(batch.dir(), batch.time(), batch.paths()));
            text.append("\n  " + batch.dir() + " (" + Wording.age(Duration.between(batch.time(), now)) + " ago): "
                    + Wording.some(batch.paths()));
        }
        return Result.of(new Listed(entries.stream().map(TrashReport.Entry::of).toList(), batches), text.toString());
    }
}
