package dev.sprig.task.trash;

import dev.sprig.config.Event;
import dev.sprig.config.TaskContext;
import dev.sprig.git.Branches;
import dev.sprig.git.History;
import dev.sprig.git.checkout.GcAnchor;
import dev.sprig.hook.Trigger;
import dev.sprig.host.Plan;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.Locks;
import dev.sprig.project.Base;
import dev.sprig.project.Project;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import dev.sprig.task.TaskMember;
import dev.sprig.task.event.LifecycleJobs;
import dev.sprig.task.status.BranchAnalyser;
import dev.sprig.task.status.LeftBranches;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Checks that a task may go, and plans its way into the trash. */
final class PartRemoval implements Removal {
    private final OpenProject opened;
    private final Project project;
    private final LifecycleJobs lifecycle;
    private final Options options;
    private final Trash trash;
    private Task task;
    private TrashEntry entry;
    private final boolean hooks;
    private List<String> leftBranches = List.of();
    private boolean deletesBranch;

    PartRemoval(LifecycleJobs lifecycle, Task task, Options options) {
        // A fork's code that was never confirmed was never set up either.
        this.lifecycle = task.record().unconfirmed() ? new LifecycleJobs(lifecycle.opened(), false) : lifecycle;
        this.opened = lifecycle.opened();
        this.project = opened.project();
        this.options = options;
        hooks = lifecycle.enabled();
        this.trash = new Trash(project);
        this.task = task;
        opened.trust().require(this.lifecycle.settings(Event.PRE_REMOVE, Event.POST_REMOVE));
        entry = check(trash.newEntryDir(task.slug()));
    }

    @Override
    public TrashEntry entry() {
        return entry;
    }

    @Override
    public Task task() {
        return task;
    }

    @Override
    public boolean deletesBranch() {
        return deletesBranch;
    }

    private TrashEntry check(Path entryDir) {
        List<Task> all = opened.tasks().all();
        RemovalCheck check = new RemovalCheck(opened, task);
        check.requireRemovable(all);
        check.requireNone(options.force() ? List.of() : check.objections(), options, hooks);
        Branches branches = new Branches(project.git());
        String branch = task.branch();
        String tip = branch == null ? null : branches.local(branch);
        leftBranches = LeftBranches.of(new TaskMember(opened, task), branches);
        deletesBranch = branch != null && tip != null && mayDelete(all, branches, branch, tip);
        return new TrashEntry(
                entryDir,
                task.name(),
                task.slug(),
                task.path(),
                FileTree.name(task.worktree().gitDir()),
                branch,
                task.worktree().head(),
                tip,
                branch == null ? Map.of() : project.gitConfig().ofBranch(branch),
                Rebuildable.in(opened, task),
                opened.host().now(),
                Map.of(),
                true);
    }

    private boolean mayDelete(List<Task> all, Branches branches, String branch, String tip) {
        List<Task> others =
                all.stream().filter(other -> !other.path().equals(task.path())).toList();
        if (task.record().standing()
                || others.stream()
                        .anyMatch(other -> branch.equals(other.branch())
                                || branch.equals(other.record().base()))) {
            return false;
        }
        if (options.deleteBranch() || options.merged().contains(tip)) {
            return true;
        }
        Base base = Base.resolve(project, branches, opened.branches().baseName(task));
        return !base.name().equals(branch)
                && !opened.config().isProtected(branch)
                && (new History(project.git()).count(List.of(tip), base.tips()) == 0
                        || new BranchAnalyser(opened).of(task).isMerged());
    }

    @Override
    public Plan plan() {
        Plan plan = new Plan(opened.host());
        addJobsBefore(plan);
        addTidying(addMoves(plan));
        return plan;
    }

    void addJobsBefore(Plan plan) {
        lifecycle
                .describe(Event.PRE_REMOVE)
                .filter(step -> !task.worktree().isMissing())
                .ifPresent(step -> plan.add(step, () -> {
                    lifecycle.require(
                            Event.PRE_REMOVE,
                            task,
                            "Nothing was removed. Fix the cause, or skip the jobs with --no-hooks.");
                    checkAgain();
                }));
    }

    void checkAgain() {
        task = opened.tasks().reload(task);
        entry = check(entry.dir());
    }

    /** After these, a {@link Restoration} brings it all back. */
    Plan addMoves(Plan plan) {
        Path path = task.path();
        plan.add("record " + task.name() + " in the trash", () -> trash.open(entry), () -> trash.forget(entry));
        if (!task.worktree().isMissing()) {
            plan.add("move " + path + " to the trash", () -> entry.takeFiles(), () -> entry.returnFiles());
        }
        // Git guards the worktree's objects for as long as it is registered, and the pin from then on.
        plan.add("pin its commits and staged changes", this::pin);
        return plan.add(
                "unregister the worktree",
                () -> Locks.run(project.registryLock(), () -> trash.unregister(opened.store(), task, entry)));
    }

    void addTidying(Plan plan) {
        TaskContext context = opened.context(task);
        if (entry.branch() != null) {
            plan.addFinishing(
                    (deletesBranch ? "delete" : "keep") + " the branch " + entry.branch(), this::deleteBranch);
        }
        plan.addFinishing(
                "free its ports" + (entry.dropped().isEmpty() ? "" : " and drop " + String.join(", ", entry.dropped())),
                () -> {
                    leftBranches.forEach(opened.host().reporter()::warn);
                    entry = entry.withDropped(trash.drop(entry));
                    if (FileTree.exists(task.path())) {
                        opened.host()
                                .reporter()
                                .warn("a process that still runs has made " + task.path()
                                        + " anew; what it wrote there stays");
                    }
                    trash.tidy();
                });
        lifecycle
                .describe(Event.POST_REMOVE)
                .ifPresent(step -> plan.addFinishing(
                        step,
                        () -> lifecycle.notify(
                                context, new Trigger(Event.POST_REMOVE, project.home(), project.homeGitDir()))));
    }

    private void pin() throws IOException {
        List<String> commits = new ArrayList<>(
                Stream.of(entry.head(), entry.tip()).filter(Objects::nonNull).toList());
        if (entry.branch() != null) {
            commits.addAll(new History(project.git()).reflog(Branches.LOCAL + entry.branch()));
        }
        GcAnchor.create(project.git(), task.worktree().gitDir(), commits, entry.pin());
    }

    private void deleteBranch() {
        String branch = entry.branch();
        String tip = entry.tip();
        if (deletesBranch && branch != null && tip != null) {
            try {
                Locks.run(project.registryLock(), () -> Branches.delete(project.git(), branch, tip));
            } catch (SprigException | UncheckedIOException e) {
                deletesBranch = false;
                opened.host()
                        .reporter()
                        .warn("kept the branch " + branch + ": "
                                + SprigException.of(e).getMessage());
            }
        }
    }
}
