package dev.sprig.task.create;

import static java.util.Objects.requireNonNull;

import dev.sprig.config.ConfigFiles;
import dev.sprig.config.Event;
import dev.sprig.git.Branches;
import dev.sprig.git.Excludes;
import dev.sprig.git.ForkHold;
import dev.sprig.git.Git;
import dev.sprig.git.History;
import dev.sprig.git.Index;
import dev.sprig.git.Remote;
import dev.sprig.git.Worktree;
import dev.sprig.git.checkout.Worktrees;
import dev.sprig.hook.install.HookCalls;
import dev.sprig.host.Async;
import dev.sprig.host.CommandLock;
import dev.sprig.host.Plan;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.Locks;
import dev.sprig.host.file.OwnFiles;
import dev.sprig.host.file.SafeFiles;
import dev.sprig.host.file.TextFile;
import dev.sprig.project.Project;
import dev.sprig.provision.Leases;
import dev.sprig.task.OpenProject;
import dev.sprig.task.StrangerCommits;
import dev.sprig.task.Task;
import dev.sprig.task.TaskName;
import dev.sprig.task.event.LifecycleJobs;
import dev.sprig.task.setup.Setup;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks that a task can be made, and plans it. */
final class MemberCreation implements Creation {
    private final OpenProject opened;
    private final Project project;
    private final LifecycleJobs lifecycle;
    private final Setup setup;
    private final NewTask request;
    private final TaskName name;
    private final Path path;
    private final StartPoint start;
    private final @Nullable ChangeTransfer carry;
    private final boolean held;
    private @Nullable Worktree worktree;

    private final TaskPlace place;

    /** {@code given} is the folder, for one repository's part of a workspace's task. */
    MemberCreation(LifecycleJobs lifecycle, NewTask request, @Nullable Path given) {
        this.lifecycle = lifecycle;
        opened = lifecycle.opened();
        project = opened.project();
        this.request = request;
        name = request.name();
        Async<Branches> listing = Async.start(() -> {
            project.gitConfig();
            return new Branches(project.git());
        });
        setup = new Setup(lifecycle);
        opened.trust().require(request.isHeld() ? List.of() : setup.settings());
        place = TaskPlace.of(opened, request, given);
        String branch = place.branch();
        path = place.path();
        place.requireFree(opened.tasks().all());

        Branches branches = listing.await();
        start = StartPoint.choose(opened, request, branches, baseName(request), branch);
        carry = request.carry() ? new ChangeTransfer(opened, setup.selection(), start.commit()) : null;
        held = request.isHeld() || startsFromStranger();
        if (held && given != null) {
            throw SprigException.refused(
                    "not-approved",
                    "it would start from commits of a fork that you have not confirmed",
                    "Make a task of them in " + project.home()
                            + ", read it, and confirm it there with `sprig trust TASK`.");
        }
    }

    private boolean startsFromStranger() {
        return new StrangerCommits(opened).areIn(start.commit())
                || (carry != null && opened.tasks().current().record().unconfirmed());
    }

    String base() {
        return start.base();
    }

    @Override
    public Task task() {
        return opened.tasks().of(worktree());
    }

    @Override
    public Plan plan() {
        Plan plan = addWorktree(new Plan(opened.host()));
        if (carry != null) {
            carry.addClearing(plan, path);
        }
        return held ? plan : addJobs(plan);
    }

    /** The steps that can be undone. */
    Plan addWorktree(Plan plan) {
        String branch = start.branch();
        String commit = start.commit();
        ForgeItem.Fork fork = request.fork();
        if (fork != null && start.isNew()) {
            plan.add("fetch " + fork.ref(), () -> {
                new Remote(project.git(), fork.remote()).fetch(fork.ref());
                new StrangerCommits(opened).add(fork.commit());
            });
        }
        if (start.isNew() && branch != null && commit != null) {
            String from =
                    fork != null ? fork.ref() : start.remote() == null ? start.base() : start.remote() + "/" + branch;
            plan.add(
                    "create the branch " + branch + " from " + from + " (" + History.abbreviate(commit) + ")",
                    () -> createBranch(branch, commit),
                    () -> Locks.run(project.registryLock(), () -> {
                        if (opened.tasks().holderOf(branch).isEmpty()) {
                            Branches.delete(project.git(), branch, commit);
                        }
                    }));
        }
        plan.add("add the worktree " + path, () -> Locks.run(project.registryLock(), this::register), this::unregister);
        if (opened.outer().isEmpty()) {
            plan.guardRest(rest -> new CommandLock(opened.host(), worktree().gitDir()).run(rest));
        }
        if (commit != null) {
            plan.add("check out the files", () -> {
                Async<Boolean> meanwhile = Async.start(() -> held || setup.workAhead(task()));
                try {
                    new Worktrees(project.git(), project.commonDir())
                            .checkOut(path, project.gitConfig(), opened.outer().isEmpty());
                } finally {
                    meanwhile.await();
                }
            });
        }
        if (carry != null) {
            carry.addCopy(plan, path);
        }
        if (!held) {
            setup.addProvisioning(plan, this::worktree);
        }
        return plan;
    }

    Plan addJobs(Plan plan) {
        String commit = start.commit();
        if (commit != null) {
            plan.addFinishing("run git's post-checkout hook", () -> runCheckoutHook(commit));
        }
        setup.addJobs(plan, this::worktree);
        return plan;
    }

    /** Carried changes go on from the branch they were made on. */
    private String baseName(NewTask request) {
        if (request.base() != null) {
            return request.base();
        }
        String current = request.carry() ? opened.tasks().current().branch() : null;
        return current != null ? current : opened.branches().defaultBase();
    }

    private void createBranch(String branch, String commit) {
        try {
            Branches.create(project.git(), branch, commit);
        } catch (SprigException e) {
            // A git that a signal ends may have done its work. After any other failure the branch is somebody else's.
            if (opened.host().cancellation().isCancelled()) {
                Branches.delete(project.git(), branch, commit);
            }
            throw e;
        }
        String remote = start.remote();
        if (remote != null) {
            try {
                Locks.run(project.registryLock(), () -> Branches.track(project.git(), branch, remote));
            } catch (RuntimeException e) {
                Branches.delete(project.git(), branch, commit);
                throw e;
            }
        }
    }

    private void register() throws IOException {
        place.requireStillFree(opened.store());
        ForgeItem source = request.source();
        try {
            Path gitDir =
                    new Worktrees(project.git(), project.commonDir()).register(path, start.branch(), start.commit());
            opened.store()
                    .create(
                            name.slug(),
                            gitDir,
                            record -> record.put("name", name.name())
                                    .put("base", start.base())
                                    .put("start", start.fork())
                                    .put("own", true)
                                    .put("link", source == null ? null : source.link())
                                    .put("unconfirmed", held));
            if (held) {
                ForkHold.put(gitDir);
            }
            worktree = new Worktree(path, gitDir, start.commit(), start.branch(), null, false);
            if (source != null) {
                source.savePrompt(opened.store().dir(name.slug()));
            }
            if (path.startsWith(project.home())
                    && !(project.isBare() && project.home().equals(project.root()))) {
                Excludes.ensureIgnored(
                        project.git(project.home()),
                        project.commonDir(),
                        List.of(project.home().relativize(path).toString()));
            }
        } catch (RuntimeException e) {
            discard(Worktree.gitDirOf(path));
            throw e;
        }
    }

    private void unregister() {
        if (!Objects.equals(
                start.commit(), opened.tasks().reload(task()).worktree().head())) {
            throw SprigException.refused("not-safe", path + " has got a commit", "");
        }
        Locks.run(project.registryLock(), () -> discard(worktree().gitDir()));
        new Leases(opened.host()).dropDead();
    }

    /** Carried changes leave their source last of all, so here they are still copies. */
    private void discard(@Nullable Path gitDir) throws IOException {
        if (gitDir != null) {
            String commit = start.commit();
            new UnusedFolder(
                            path,
                            setup.placed(),
                            carry == null ? List.of(project.home()) : List.of(project.home(), carry.source()))
                    .delete(project.git(path), commit == null ? List.of() : Index.entriesOf(project.git(), commit));
            SafeFiles.purge(gitDir);
            OwnFiles.delete(opened.store().dir(name.slug()));
        }
        SafeFiles.deleteEmpty(FileTree.parent(path), project.root());
    }

    /** The hook that {@code git worktree add} would have run. Git LFS and others rely on it. */
    private void runCheckoutHook(String commit) {
        Git git = project.git(path).withEnv(lifecycle.enabled() ? Map.of() : Map.of("SPRIG", "0"));
        HookCalls hooks = new HookCalls(project);
        if (!hooks.isOnlyOurs(path, Event.POST_CHECKOUT)
                || !opened.config().jobs(Event.POST_CHECKOUT).isEmpty()
                || TextFile.open(path.resolve(ConfigFiles.SHARED)).text().contains(Event.POST_CHECKOUT.key())) {
            hooks.fire(git, Event.POST_CHECKOUT, List.of("0".repeat(commit.length()), commit, "1"));
        }
    }

    private Worktree worktree() {
        return requireNonNull(worktree);
    }
}
