package dev.sprig.task;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.sprig.config.Event;
import dev.sprig.config.Setting;
import dev.sprig.git.Branches;
import dev.sprig.git.Excludes;
import dev.sprig.git.Git;
import dev.sprig.git.GitConfig;
import dev.sprig.git.History;
import dev.sprig.git.Remote;
import dev.sprig.git.Worktree;
import dev.sprig.git.Worktrees;
import dev.sprig.hook.Shims;
import dev.sprig.host.Background;
import dev.sprig.host.FileTree;
import dev.sprig.host.Locks;
import dev.sprig.host.Plan;
import dev.sprig.host.ShellWords;
import dev.sprig.host.SprigException;
import dev.sprig.host.Variables;
import dev.sprig.project.Project;
import dev.sprig.provision.Leases;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks that a task can be made, and plans it. */
public final class Creation {
    private final Tasks tasks;
    private final Project project;
    private final Lifecycle lifecycle;
    private final Setup setup;
    private final NewTask request;
    private final TaskName name;
    private final Path path;
    private final StartPoint start;
    private final @Nullable Carry carry;
    private @Nullable Worktree worktree;

    public Creation(Lifecycle lifecycle, NewTask request) {
        this.lifecycle = lifecycle;
        tasks = lifecycle.tasks();
        project = tasks.project();
        this.request = request;
        name = request.name();
        Background<Branches> listing = Background.start(() -> new Branches(project.git()));
        Background<GitConfig> gitConfig = Background.start(project::gitConfig);
        setup = new Setup(lifecycle);
        List<Setting> settings = new ArrayList<>(setup.settings());
        settings.addAll(tasks.config().under("path"));
        tasks.trust().require(settings);

        Variables variables = new Variables()
                .with("name", name.name())
                .with("slug", name.slug())
                .with("repo", project.name());
        String branch = request.detach() ? null : branchName(request, variables);
        path = path(variables.with("branch", branch));
        List<Task> others = tasks.all();
        requireFree(others, branch);
        gitConfig.await();
        Branches branches = listing.await();
        start = StartPoint.choose(tasks, request, branches, baseName(request), branch);
        carry = request.carry() ? new Carry(tasks, setup.selection(), start.commit()) : null;
    }

    public Path path() {
        return path;
    }

    /** The text of the issue that it is made for, or nothing. */
    public String prompt() {
        return request.source() == null ? "" : request.source().prompt();
    }

    /** The task, once the plan has run. */
    public Task task() {
        return tasks.of(worktree());
    }

    public Plan plan() {
        Plan plan = new Plan(tasks.host());
        String branch = start.branch();
        String commit = start.commit();
        Source.Fork fork = request.fork();
        if (fork != null && start.isNew()) {
            plan.add("fetch " + fork.ref(), () -> new Remote(project.git(), fork.remote()).fetch(fork.ref()));
        }
        if (start.isNew() && branch != null && commit != null) {
            String from =
                    fork != null ? fork.ref() : start.remote() == null ? start.base() : start.remote() + "/" + branch;
            plan.add(
                    "create the branch " + branch + " from " + from + " (" + History.abbreviate(commit) + ")",
                    () -> createBranch(branch, commit),
                    () -> Locks.run(project.registryLock(), () -> Branches.delete(project.git(), branch, commit)));
        }
        plan.add("add the worktree " + path, () -> Locks.run(project.registryLock(), this::register), this::unregister);
        if (commit != null) {
            plan.add("check out the files", () -> {
                setup.search();
                new Worktrees(project.git(), project.commonDir()).checkOut(path, project.gitConfig());
            });
        }
        if (fork != null) {
            return plan;
        }
        if (carry != null) {
            carry.addCopy(plan, path);
        }
        setup.addProvisioning(plan, this::worktree);
        if (carry != null) {
            carry.addClearing(plan, path);
        }
        if (commit != null) {
            plan.addKeeping("run git's post-checkout hook", () -> runCheckoutHook(commit));
        }
        setup.addJobs(plan, this::worktree);
        return plan;
    }

    private String branchName(NewTask request, Variables variables) {
        String branch = request.branch() != null
                ? request.branch()
                : tasks.config().find("branch").orElseThrow().render(variables);
        if (!Branches.isValidName(project.git(), branch) || branch.getBytes(UTF_8).length > 240) {
            throw SprigException.usage(
                    "bad-name",
                    "'" + branch + "' is not a valid branch name",
                    "Try '" + TaskName.slugOf(branch) + "'.");
        }
        return branch;
    }

    /** Carried changes go on from the branch they were made on. */
    private String baseName(NewTask request) {
        if (request.base() != null) {
            return request.base();
        }
        String current = request.carry() ? tasks.current().branch() : null;
        return current != null ? current : tasks.defaultBase();
    }

    private Path path(Variables variables) {
        Optional<Setting> configured = tasks.config().find("path");
        if (configured.isPresent()) {
            return FileTree.real(
                    tasks.host().env().resolve(project.root(), configured.get().render(variables)));
        }
        Path parent = FileTree.real(project.defaultTaskParent());
        return parent.resolve(name.slug());
    }

    private void requireFree(List<Task> others, @Nullable String branch) {
        for (Task other : others) {
            String quoted = ShellWords.quote(other.name());
            if (other.name().equals(name.name()) || (branch != null && branch.equals(other.branch()))) {
                throw SprigException.failed(
                        "name-taken",
                        (other.name().equals(name.name())
                                        ? "the task " + other.name() + " already exists"
                                        : "the branch " + branch + " is checked out")
                                + " at " + other.path(),
                        other.worktree().isMissing()
                                ? "Its folder is gone; clear it with `sprig remove " + quoted + "`."
                                : "Work in it with `sprig run " + quoted + "`, or choose another name.");
            }
            if (other.slug().equals(name.slug()) || other.path().equals(path)) {
                throw slugTaken("the task " + other.name());
            }
            if (path.startsWith(other.path()) && !other.main()) {
                throw SprigException.usage(
                        "bad-path",
                        path + " is inside the task " + other.name(),
                        "Change `path` in the configuration.");
            }
        }
        requireEmpty();
    }

    private void requireEmpty() {
        if (FileTree.exists(path)
                && !(FileTree.isFolder(path) && FileTree.list(path).isEmpty())) {
            throw SprigException.refused(
                    "in-the-way", path + " already exists", "Move it away, or choose another name.");
        }
    }

    private SprigException slugTaken(String other) {
        return SprigException.failed(
                "name-taken",
                name.name() + " would share its folder name with " + other,
                "Choose a name that differs in more than case or punctuation.");
    }

    private void createBranch(String branch, String commit) {
        Branches.create(project.git(), branch, commit);
        String remote = start.remote();
        if (remote != null) {
            try {
                Locks.run(project.registryLock(), () -> Branches.track(project.git(), branch, remote));
            } catch (SprigException e) {
                Branches.delete(project.git(), branch, commit);
                throw e;
            }
        }
    }

    /** Checks again, since another sprig may have been quicker. */
    private void register() {
        if (tasks.store().isTaken(name.slug())) {
            throw slugTaken("another task");
        }
        requireEmpty();
        Source source = request.source();
        Path gitDir = null;
        try {
            gitDir = new Worktrees(project.git(), project.commonDir()).register(path, start.branch(), start.commit());
            tasks.store()
                    .create(
                            name.slug(),
                            gitDir,
                            record -> record.put("name", name.name())
                                    .put("base", start.base())
                                    .put("start", start.fork())
                                    .put("own", true)
                                    .put("link", source == null ? null : source.link())
                                    .put("unconfirmed", request.fork() != null));
            if (source != null) {
                source.savePrompt(tasks.store().dir(name.slug()));
            }
            if (path.startsWith(project.home())
                    && !(project.isBare() && project.home().equals(project.root()))) {
                Excludes.ensureIgnored(
                        project.git(project.home()),
                        project.commonDir(),
                        List.of(project.home().relativize(path).toString()));
            }
        } catch (RuntimeException e) {
            discard(gitDir);
            throw e;
        }
        worktree = new Worktree(path, gitDir, start.commit(), start.branch(), null, false);
    }

    private void unregister() {
        Locks.run(project.registryLock(), () -> discard(worktree().gitDir()));
        new Leases(tasks.host()).dropDead();
    }

    /** Nothing in the folder is anybody's only copy yet: carried changes leave their source last of all. */
    private void discard(@Nullable Path gitDir) {
        if (gitDir != null) {
            FileTree.delete(path);
            FileTree.delete(gitDir);
            FileTree.delete(tasks.store().dir(name.slug()));
        }
        FileTree.deleteEmpty(FileTree.parent(path), project.root());
    }

    /** The hook that {@code git worktree add} would have run. Git LFS and others rely on it. */
    private void runCheckoutHook(String commit) {
        Git git = project.git(path).withEnv(lifecycle.enabled() ? Map.of() : Map.of("SPRIG", "0"));
        new Shims(project).fire(git, Event.POST_CHECKOUT, List.of("0".repeat(commit.length()), commit, "1"));
    }

    private Worktree worktree() {
        return requireNonNull(worktree);
    }
}
