package dev.sprig.task.trash;

import dev.sprig.config.Event;
import dev.sprig.config.TaskContext;
import dev.sprig.hook.Trigger;
import dev.sprig.host.Plan;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.Locks;
import dev.sprig.host.text.ShellWords;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import dev.sprig.task.TaskMember;
import dev.sprig.task.event.LifecycleJobs;
import dev.sprig.task.setup.FolderSetup;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Moves a workspace's task, or some of its repositories, to the trash. Each worktree goes into its own repository's. */
final class FolderRemoval implements Removal {
    private final OpenProject opened;
    private final LifecycleJobs lifecycle;
    private final Task task;
    private final boolean whole;
    private final Map<TaskMember, PartRemoval> members = new LinkedHashMap<>();
    private final Trash trash;
    private final Path dir;

    FolderRemoval(LifecycleJobs lifecycle, Task task, Options options) {
        this.lifecycle = lifecycle;
        this.opened = lifecycle.opened();
        this.task = task;
        whole = options.repos().isEmpty();
        trash = new Trash(opened.project());
        dir = trash.newEntryDir(task.slug());
        RemovalCheck check = new RemovalCheck(opened, task);
        check.requireRemovable(opened.tasks().all());
        List<TaskMember> all = opened.tasks().members(task);
        for (String repo : options.repos()) {
            if (all.stream().noneMatch(member -> member.repo().equals(repo))) {
                throw SprigException.usage(
                        "no-repo",
                        task.name() + " has no repository '" + repo + "'",
                        "`sprig status " + ShellWords.quote(task.name()) + "` shows what it has.");
            }
        }
        if (!whole && all.stream().allMatch(member -> options.repos().contains(member.repo()))) {
            throw SprigException.usage(
                    "usage",
                    "that would leave " + task.name() + " without a repository",
                    "Remove the whole task, without --repo.");
        }
        opened.trust().require(whole ? lifecycle.settings(Event.PRE_REMOVE, Event.POST_REMOVE) : List.of());
        check.requireNone(
                options.force()
                        ? List.of()
                        : whole
                                ? check.objections()
                                : task.liveAgent()
                                        .map(agent -> List.of("is in use by " + agent.name()))
                                        .orElse(List.of()),
                options,
                lifecycle.enabled());
        for (TaskMember member : all) {
            if (whole || options.repos().contains(member.repo())) {
                members.put(member, new PartRemoval(lifecycle.of(member), member.task(), options));
            }
        }
    }

    @Override
    public Task task() {
        return task;
    }

    @Override
    public boolean deletesBranch() {
        return members.values().stream().allMatch(PartRemoval::deletesBranch);
    }

    @Override
    public TrashEntry entry() {
        Map<String, String> ids = new LinkedHashMap<>();
        List<String> dropped = new ArrayList<>();
        members.forEach((member, removal) -> {
            ids.put(member.repo(), removal.entry().id());
            removal.entry().dropped().forEach(folder -> dropped.add(member.repo() + "/" + folder));
        });
        return new TrashEntry(
                dir,
                task.name(),
                task.slug(),
                task.path(),
                FileTree.name(task.worktree().gitDir()),
                task.branch(),
                null,
                null,
                Map.of(),
                dropped,
                opened.host().now(),
                ids,
                whole);
    }

    @Override
    public Plan plan() {
        Plan plan = new Plan(opened.host());
        TaskContext context = opened.context(task);
        boolean present = !task.worktree().isMissing();
        lifecycle
                .describe(Event.PRE_REMOVE)
                .filter(step -> whole && present)
                .ifPresent(step -> plan.add(
                        step,
                        () -> lifecycle.require(
                                Event.PRE_REMOVE,
                                task,
                                "Nothing was removed. Fix the cause, or skip the jobs with --no-hooks.")));
        members.values().forEach(removal -> removal.addJobsBefore(plan));
        plan.add(
                "record " + task.name() + " in the trash",
                () -> {
                    // One repository's jobs may have changed another.
                    if (lifecycle.describe(Event.PRE_REMOVE).isPresent()
                            || members.keySet().stream()
                                    .anyMatch(member -> lifecycle
                                            .of(member)
                                            .describe(Event.PRE_REMOVE)
                                            .isPresent())) {
                        members.values().forEach(PartRemoval::checkAgain);
                    }
                    trash.open(entry());
                },
                () -> trash.forget(entry()));
        members.forEach((member, removal) -> plan.add(
                "move " + member.task().path() + " to the trash",
                () -> removal.addMoves(new Plan(opened.host())).run(),
                () -> new PartRestoration(member.opened(), removal.entry())
                        .plan()
                        .run()));
        if (whole) {
            TrashEntry entry = entry();
            if (present) {
                plan.add("move " + task.path() + " to the trash", entry::takeFiles, entry::returnFiles);
            }
            plan.add(
                    "unregister the task",
                    () -> Locks.run(
                            opened.project().registryLock(), () -> trash.unregister(opened.store(), task, entry)));
            plan.addFinishing("free its ports", trash::tidy);
        } else {
            plan.add("write the task's files again", () -> {
                trash.close(entry());
                Plan.finish(
                        opened.host(),
                        "write the task's files again",
                        () -> FolderSetup.generate(opened, opened.tasks().reload(task)));
            });
        }
        members.values().forEach(removal -> removal.addTidying(plan));
        lifecycle
                .describe(Event.POST_REMOVE)
                .filter(step -> whole)
                .ifPresent(step -> plan.addFinishing(
                        step,
                        () -> lifecycle.notify(
                                context,
                                new Trigger(
                                        Event.POST_REMOVE,
                                        opened.project().home(),
                                        opened.project().homeGitDir()))));
        return plan;
    }
}
