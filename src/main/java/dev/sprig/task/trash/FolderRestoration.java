package dev.sprig.task.trash;

import dev.sprig.host.Plan;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.Locks;
import dev.sprig.host.file.SafeFiles;
import dev.sprig.host.text.ShellWords;
import dev.sprig.project.Workspace;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import dev.sprig.task.TaskLease;
import dev.sprig.task.create.TaskPlace;
import dev.sprig.task.setup.FolderSetup;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Brings back a workspace's task, or repositories that were dropped from one. After an interruption it goes on where it was. */
final class FolderRestoration implements Restoration {
    private final OpenProject opened;
    private final TrashEntry entry;
    private final Path registration;
    private final Map<String, PartRestoration> members = new LinkedHashMap<>();

    FolderRestoration(OpenProject opened, TrashEntry given) {
        this.opened = opened;
        given.requireReachable();
        entry = new Trash(opened.project()).stranded(given).map(given::at).orElse(given);
        registration = new Workspace(opened.project().root()).registration(entry.gitDirName());
        if (FileTree.exists(entry.gitDir()) == FileTree.exists(registration)) {
            throw FileTree.exists(registration)
                    ? SprigException.refused(
                            "name-taken",
                            "another task has taken the place of " + entry.name(),
                            "Remove it first, then run `sprig restore " + ShellWords.quote(entry.id()) + "`.")
                    : SprigException.failed(
                            "no-task",
                            "the task " + entry.name() + " that these repositories were part of is gone",
                            "Restore that first.");
        } else if (entry.isStored()
                || Workspace.registrationOf(entry.path()) == null
                || (!registration.equals(Workspace.registrationOf(entry.path()))
                        && Workspace.ofTask(entry.path()).isPresent())) {
            TaskPlace.requireEmpty(entry.path());
        }
        entry.members().forEach((repo, id) -> {
            OpenProject repository = opened.workspace().open(repo);
            Optional<TrashEntry> own = new Trash(repository.project())
                    .entries().stream().filter(found -> found.id().equals(id)).findFirst();
            if (own.isPresent()
                    && !entry.whole()
                    && own.get().isStored()
                    && FileTree.exists(entry.path().resolve(repo))) {
                throw SprigException.refused(
                        "name-taken",
                        entry.name() + " has another worktree of " + repo + " now",
                        "Drop that with `sprig remove " + ShellWords.join(List.of(entry.name(), "--repo", repo))
                                + "`, then run `sprig restore " + ShellWords.quote(entry.id()) + "`.");
            }
            own.ifPresent(found -> members.put(
                    repo, new PartRestoration(repository, found.at(entry.path().resolve(repo)))));
            if (own.isEmpty() && !FileTree.exists(entry.path().resolve(repo))) {
                opened.host().reporter().warn("the trash of " + repo + " no longer has its part of " + entry.name());
            }
        });
    }

    @Override
    public Plan plan() {
        Plan plan = new Plan(opened.host());
        plan.add(
                "bring back the folder " + entry.path(),
                () -> Locks.run(opened.project().registryLock(), () -> {
                    entry.markRestoring();
                    if (FileTree.exists(entry.files())) {
                        entry.returnFiles();
                    }
                    if (FileTree.exists(entry.gitDir())) {
                        SafeFiles.move(entry.gitDir(), registration);
                    }
                    Workspace.link(registration, entry.path());
                    new Trash(opened.project()).bringRecord(opened.store(), entry, registration);
                }));
        plan.addCheckpoint(
                "lease its ports",
                () -> new TaskLease(opened, task()).renew(!entry.dropped().isEmpty()));
        members.forEach((repo, restoration) -> plan.addCheckpoint(
                "bring back " + repo, () -> restoration.plan().run()));
        return plan.addFinishing("take it out of the trash", () -> {
            Plan.finish(opened.host(), "write the task's files again", () -> FolderSetup.generate(opened, task()));
            new Trash(opened.project()).forget(entry);
        });
    }

    @Override
    public Task task() {
        return opened.tasks().of(opened.project().worktree(registration).orElseThrow());
    }
}
