package dev.sprig.task;

import static java.util.Objects.requireNonNullElse;

import dev.sprig.config.Config;
import dev.sprig.config.ConfigFiles;
import dev.sprig.config.ProjectPaths;
import dev.sprig.config.TaskContext;
import dev.sprig.config.trust.Trust;
import dev.sprig.host.Environment;
import dev.sprig.host.Host;
import dev.sprig.project.Project;
import dev.sprig.provision.Lease;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A project with what every operation on it needs: its configuration, its approvals and its records. */
public final class OpenProject {
    private final Project project;
    private final Config config;
    private final Trust trust;
    private final TaskStore store;
    private final Trust.Prompt prompt;
    private final @Nullable OpenProject outer;
    private final String repo;
    private final BranchPolicy branches;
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
        branches = new BranchPolicy(this);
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

    /** The same project for another host. It asks for no approval. */
    public OpenProject with(Host other) {
        return new OpenProject(project.with(other), config, Trust.Prompt.NEVER, outer, repo);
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

    public TaskRegistry tasks() {
        return new TaskRegistry(this);
    }

    public BranchPolicy branches() {
        return branches;
    }

    public HeldTasks held() {
        return new HeldTasks(this);
    }

    public TaskStore store() {
        return store;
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

    /** Names it among the repositories of a task; empty where a task has no others. */
    public String memberName() {
        return outer == null ? "" : repo;
    }

    /** The repository's name. */
    public String repo() {
        return repo;
    }

    public TaskContext context(Task task) {
        Lease lease = task.record().lease();
        return new TaskContext(
                task.name(),
                task.slug(),
                requireNonNullElse(task.branch(), ""),
                branches.baseName(task),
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
}
