package dev.sprig.task;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sprig.config.Config;
import dev.sprig.config.ConfigFiles;
import dev.sprig.config.ProjectPaths;
import dev.sprig.config.TaskContext;
import dev.sprig.config.trust.Trust;
import dev.sprig.git.ForkHold;
import dev.sprig.git.Worktree;
import dev.sprig.host.CommandLock;
import dev.sprig.host.Environment;
import dev.sprig.host.Host;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.IoSupplier;
import dev.sprig.host.text.ShellWords;
import dev.sprig.project.Project;
import dev.sprig.project.Workspace;
import dev.sprig.provision.Lease;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tasks of a project, and what every operation on them needs: the project, its configuration and its trust. */
public final class OpenProject {
    private final Project project;
    private final Config config;
    private final Trust trust;
    private final TaskStore store;
    private final Trust.Prompt prompt;
    private final @Nullable OpenProject outer;
    private final String repo;
    private @Nullable String defaultBase;
    private @Nullable Repositories workspace;
    private @Nullable ConfigFiles files;

    /** Opens a project with the configuration of its main checkout. */
    public OpenProject(Project project, Trust.Prompt prompt) {
        this(
                project,
                project.isWorkspace()
                        ? new ConfigFiles(project.host(), project.home()).loadAsWorkspace()
                        : new ConfigFiles(project.host(), project.home()).load(),
                prompt);
    }

    public OpenProject(Project project, Config config, Trust.Prompt prompt) {
        this(project, config, prompt, null, project.name());
    }

    private OpenProject(Project project, Config config, Trust.Prompt prompt, @Nullable OpenProject outer, String repo) {
        this.project = project;
        this.config = config;
        this.prompt = prompt;
        this.outer = outer;
        this.repo = repo;
        this.trust = new Trust(
                project.host(),
                new ProjectPaths(
                        project.name(), project.root(), project.home(), project.commonDir(), project.stateDir()),
                prompt,
                outer == null ? null : outer.trust);
        this.store = new TaskStore(project);
    }

    /** One of this workspace's repositories. The jobs of git's hooks follow {@code worktree} if one is given. */
    public OpenProject member(String name, Project repository, @Nullable Path worktree) {
        return new OpenProject(
                repository,
                new ConfigFiles(host(), repository.home()).within(files(), name).loadFor(worktree),
                prompt,
                this,
                name);
    }

    private synchronized ConfigFiles files() {
        if (files == null) {
            files = new ConfigFiles(host(), project.home());
        }
        return files;
    }

    /** Only for a workspace. */
    public synchronized Repositories workspace() {
        if (workspace == null) {
            workspace = new Repositories(this);
        }
        return workspace;
    }

    /** The workspace through which this repository was opened. */
    public Optional<OpenProject> outer() {
        return Optional.ofNullable(outer);
    }

    /** The ports that a task leases. In a workspace they are those of all repositories, shared by name. */
    public List<String> ports() {
        return Stream.concat(Stream.of(this), repositories().stream())
                .flatMap(opened -> opened.config.texts("ports").stream())
                .distinct()
                .toList();
    }

    /** Whether the task's folder points back at its registration. */
    public boolean isLinkedBack(Task task) {
        return project.isWorkspace()
                ? task.main() || task.worktree().gitDir().equals(Workspace.registrationOf(task.path()))
                : task.worktree().isLinkedBack();
    }

    /** The same project for another host. It asks for no approval. */
    public OpenProject with(Host other) {
        return new OpenProject(project.with(other), config, entries -> false, outer, repo);
    }

    public Project project() {
        return project;
    }

    public Host host() {
        return project.host();
    }

    public Config config() {
        return config;
    }

    public Trust trust() {
        return trust;
    }

    public TaskStore store() {
        return store;
    }

    /** The main checkout first, then the others by name. */
    public List<Task> all() {
        List<Task> tasks = new ArrayList<>();
        for (Worktree worktree : project.worktrees()) {
            tasks.add(of(worktree));
        }
        tasks.sort((a, b) -> a.main() == b.main() ? a.name().compareTo(b.name()) : a.main() ? -1 : 1);
        return tasks;
    }

    /** The task with its record as it stands now. */
    public Task of(Worktree worktree) {
        String key = TaskStore.keyOf(worktree.gitDir());
        TaskRecord record = key == null ? TaskRecord.NONE : store.read(key);
        String name = record.name().isEmpty()
                ? requireNonNullElse(worktree.ownBranch(), FileTree.name(worktree.path()))
                : record.name();
        String slug = key == null || worktree.primary() ? TaskName.slugOf(name) : key;
        boolean main = worktree.primary() || worktree.path().equals(project.home());
        boolean held = !main && !project.isWorkspace() && holdIfStrangers(worktree, record);
        return new Task(
                name, slug.isEmpty() ? "task" : slug, worktree, main, key != null, held ? record.held() : record);
    }

    /** Every git call in a task follows this one, so here git is disarmed for a stranger's commits, however they came. */
    private boolean holdIfStrangers(Worktree worktree, TaskRecord record) {
        StrangerCommits strangers = new StrangerCommits(this);
        boolean held = record.unconfirmed() || strangers.areIn(worktree.head());
        if (held && !ForkHold.isOn(worktree.gitDir())) {
            ForkHold.put(worktree.gitDir());
            if (record.unconfirmed() && worktree.head() != null) {
                strangers.add(worktree.head());
            }
        } else if (!held
                && ForkHold.isOn(worktree.gitDir())
                && FileTree.exists(worktree.gitDir().resolve("index"))) {
            lift(worktree);
        }
        return held;
    }

    private void lift(Worktree worktree) {
        try {
            ForkHold.lift(project.git(worktree.path()), worktree.gitDir());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Before a task gets a commit: holds it if that brings a stranger's code. */
    public void holdFor(Task task, String commit) {
        if (!task.main() && !task.record().unconfirmed() && new StrangerCommits(this).areIn(commit)) {
            store.update(task, record -> record.put("unconfirmed", true));
            ForkHold.put(task.worktree().gitDir());
            host().reporter()
                    .warn(task.name() + " gets commits from a fork, so nothing runs in it until `sprig trust "
                            + ShellWords.quote(task.name()) + "`");
        }
    }

    /** Runs {@code work} once no other sprig is changing the task. */
    public <T> T inTurn(Task task, IoSupplier<T> work) {
        return new CommandLock(host(), task.worktree().gitDir())
                .take(project.isWorkspace() ? () -> inTurn(members(task), work) : work);
    }

    private <T> T inTurn(List<TaskMember> members, IoSupplier<T> work) throws IOException {
        return members.isEmpty()
                ? work.run()
                : new CommandLock(host(), members.get(0).worktree().gitDir())
                        .take(() -> inTurn(members.subList(1, members.size()), work));
    }

    /** The command that removes this task. For one repository's part of a workspace's task, it removes that alone. */
    public String removeCommand(Task task, String... flags) {
        List<String> words = new ArrayList<>(List.of("sprig", "remove"));
        words.addAll(List.of(flags));
        words.add(task.name());
        if (outer != null
                && Workspace.isMember(task.path())
                && outer.members(outer.containing(task)).size() > 1) {
            words.addAll(List.of("--repo", repo));
        }
        return ShellWords.join(words);
    }

    private Task containing(Task member) {
        return of(project.worktree(requireNonNull(Workspace.registrationOf(FileTree.parent(member.path()))))
                .orElseThrow());
    }

    /** The task as git and its record have it now. */
    public Task reload(Task task) {
        return of(project.worktree(task.worktree().gitDir())
                .orElseThrow(() -> SprigException.failed(
                        "no-task", "the task " + task.name() + " was removed meanwhile", "See `sprig restore`.")));
    }

    /** The task that sprig was started in. */
    public Task current() {
        Optional<Worktree> here = project.here() == null ? Optional.empty() : project.worktree(project.hereGitDir());
        if (here.isEmpty()) {
            throw SprigException.usage(
                    "no-task", host().cwd() + " is not inside a task", "Name one; `sprig list` shows them.");
        }
        return of(here.get());
    }

    /** A task's worktrees, one for each repository. */
    public List<TaskMember> members(Task task) {
        return project.isWorkspace() ? workspace().of(task) : List.of(new TaskMember(this, task));
    }

    /** The project's repositories. */
    public List<OpenProject> repositories() {
        return project.isWorkspace()
                ? workspace().entries().stream()
                        .filter(Repositories.Entry::exists)
                        .map(entry -> workspace().open(entry.name()))
                        .toList()
                : List.of(this);
    }

    /** The repository's name. */
    public String repo() {
        return repo;
    }

    /** The task that has this branch checked out. */
    public Optional<Task> holderOf(String branch) {
        return project.worktrees().stream()
                .filter(worktree -> branch.equals(worktree.ownBranch()))
                .findFirst()
                .map(this::of);
    }

    /** Whether a branch is one that tasks return to, and so is never rewritten or deleted in passing. */
    public boolean isLongLived(String branch) {
        return config.isProtected(branch)
                || branch.equals(defaultBase())
                || config.find("worktrees")
                        .filter(standing ->
                                standing.value().findValuesAsText("branch").contains(branch))
                        .isPresent();
    }

    /** Returns once the user has agreed to run the code of a task that a stranger wrote, asking if it can. */
    public void requireConfirmed(Task task) {
        if (project.isWorkspace() && !task.main()) {
            members(task).forEach(member -> member.opened().requireConfirmed(member.task()));
        }
        if (task.record().unconfirmed() && reload(task).record().unconfirmed()) {
            if (!host().reporter().canAsk() || !host().confirm(question(task.name()))) {
                throw SprigException.refused(
                        "not-approved",
                        task.name() + " comes from a fork or a link, so it gets no env files, jobs or agent yet",
                        "Read it with `sprig diff " + ShellWords.quote(task.name())
                                + "`, then confirm it with `sprig trust " + ShellWords.quote(task.name()) + "`.");
            }
            confirm(task);
        }
    }

    public static String question(String task) {
        return task + " comes from a fork or a link. Give it your env files, and run jobs and agents on its code?";
    }

    public void confirm(Task task) {
        new StrangerCommits(this).release(task.worktree().head());
        if (task.recorded()) {
            store.update(task, record -> record.remove("unconfirmed"));
        }
        lift(task.worktree());
    }

    public String baseName(Task task) {
        return task.record().base().isEmpty() ? defaultBase() : task.record().base();
    }

    public String defaultBase() {
        String known = defaultBase;
        if (known == null) {
            known = config.text("base")
                    .orElseGet(() -> project.isWorkspace()
                            ? repositories().stream()
                                    .findFirst()
                                    .map(OpenProject::defaultBase)
                                    .orElse("")
                            : project.defaultBranch());
            defaultBase = known;
        }
        return known;
    }

    public TaskContext context(Task task) {
        Lease lease = task.record().lease();
        return new TaskContext(
                task.name(),
                task.slug(),
                requireNonNullElse(task.branch(), ""),
                baseName(task),
                repo,
                task.path(),
                project.home(),
                lease.slot(),
                lease.ports());
    }

    /** The environment for a program that the user starts in a task. */
    public Environment environment(Task task) {
        trust.require(config.under("env"));
        return context(task).environment(host().env(), config);
    }

    /** Fails unless the task's folder is there. */
    public static Task present(Task task) {
        if (task.worktree().isMissing()) {
            throw SprigException.failed(
                    "missing",
                    "the folder of " + task.name() + " is gone: " + task.path(),
                    "If you moved it, run `sprig doctor --fix`. Otherwise "
                            + (Workspace.isMember(task.path())
                                    ? "`sprig doctor` names the next step."
                                    : "run `sprig remove " + ShellWords.quote(task.name()) + "`."));
        }
        return task;
    }
}
