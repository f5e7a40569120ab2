package dev.sprig.task.setup;

import dev.sprig.config.Event;
import dev.sprig.config.Setting;
import dev.sprig.git.Worktree;
import dev.sprig.git.checkout.Submodules;
import dev.sprig.hook.install.Shims;
import dev.sprig.host.Background;
import dev.sprig.host.Plan;
import dev.sprig.host.Reporter;
import dev.sprig.host.Turn;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.ShellWords;
import dev.sprig.project.Project;
import dev.sprig.provision.Lease;
import dev.sprig.provision.Placement;
import dev.sprig.provision.Selection;
import dev.sprig.provision.generate.TaskFolder;
import dev.sprig.task.Task;
import dev.sprig.task.TaskLease;
import dev.sprig.task.Tasks;
import dev.sprig.task.event.Lifecycle;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes a worktree ready to work in: ports, files, brief, hooks, submodules and jobs. Safe to repeat. */
public final class Setup {
    private final Tasks tasks;
    private final Project project;
    private final Lifecycle lifecycle;
    private final Selection selection;
    private @Nullable List<Selection.Item> found;
    private @Nullable TaskFolder folder;
    private boolean leased;
    private final Map<String, String> placed = new LinkedHashMap<>();

    public Setup(Lifecycle lifecycle) {
        this.tasks = lifecycle.tasks();
        this.project = tasks.project();
        this.lifecycle = lifecycle;
        this.selection = new Selection(tasks.config(), project.home());
    }

    /** What has to be approved first. */
    public List<Setting> settings() {
        List<Setting> settings = new ArrayList<>(lifecycle.settings(Event.POST_CREATE));
        settings.addAll(hasLayers() ? Assembly.settings(lifecycle) : List.of());
        for (String table : List.of("env", "files", "templates")) {
            settings.addAll(tasks.config().under(table));
        }
        return settings;
    }

    /** The plan for a task that exists. */
    public Plan plan(Task task) {
        if (Tasks.present(task).main()) {
            throw SprigException.usage(
                    "main-checkout",
                    task.path() + " is the main checkout, which tasks are set up from",
                    "Name a task; `sprig list` shows them.");
        }
        tasks.trust().require(settings());
        if (project.isWorkspace()) {
            return new FolderSetup(lifecycle, () -> tasks.reload(task)).plan();
        }
        Plan plan = new Plan(tasks.host());
        if (tasks.outer().isEmpty()) {
            plan.guardRest(rest -> new Turn(tasks.host(), task.worktree().gitDir()).run(() -> {
                Tasks.present(tasks.reload(task));
                rest.run();
            }));
        }
        if (task.record().unconfirmed()) {
            plan.add("ask whether the fork's code may run", () -> tasks.requireConfirmed(task));
        }
        CutCheckout checkout = new CutCheckout(project, task);
        if (checkout.exists()) {
            plan.add("finish the interrupted checkout", checkout::finish);
        }
        addProvisioning(plan, task::worktree);
        addJobs(plan, task::worktree);
        return plan;
    }

    /** Whether the sprig that was making it is gone, and had not finished. */
    public static boolean isInterrupted(Tasks tasks, Task task) {
        if (!task.recorded()) {
            return new CutCheckout(tasks.project(), task).exists();
        }
        return task.record().own()
                && !task.record().ready()
                && !task.record().unconfirmed()
                && task.liveAgent().isEmpty()
                && !tasks.store().maker(task).isRunning();
    }

    /** Sets up the current worktree, which another tool has just made. Of all who try, only the first does. */
    public static void adopt(Tasks tasks) {
        Task task = tasks.current();
        if (task.record().unconfirmed()) {
            tasks.host()
                    .reporter()
                    .warn(task.name() + " has commits from a fork, so it is not set up until `sprig trust "
                            + ShellWords.quote(task.name()) + "`");
        } else if (!task.recorded() && !task.main()) {
            new Shims(tasks.project()).provide(task.path());
            new Setup(new Lifecycle(tasks, true)).adopt(task);
        }
    }

    public void adopt(Task task) {
        if (tasks.config().flag("adopt") && !task.main() && !task.recorded()) {
            Plan plan = plan(task);
            if (tasks.store().claim(task)) {
                plan.run();
            }
        }
    }

    /** Fingerprints of the files that are sprig's, also after a step that failed halfway. */
    public Map<String, String> placed() {
        return placed;
    }

    public Selection selection() {
        return selection;
    }

    /** Does what needs none of the task's files, so that it can overlap with their checkout. */
    public boolean workAhead(Task task) {
        Background<List<Selection.Item>> search = Background.start(() -> selection.find(project));
        lease(task);
        folder = new TaskFolder(project, tasks.config(), tasks.context(tasks.of(task.worktree())));
        found = search.await();
        return true;
    }

    private void lease(Task task) {
        if (!leased) {
            tasks.store()
                    .update(
                            task,
                            record -> new TaskLease(tasks, task)
                                    .acquire(tasks.ports(), Lease.from(record))
                                    .writeTo(record));
            leased = true;
        }
    }

    public void addLease(Plan plan, Supplier<Worktree> worktree) {
        List<String> ports = tasks.ports();
        plan.add(
                tasks.outer().isPresent()
                        ? "take the task's ports"
                        : "lease a slot" + (ports.isEmpty() ? "" : " and the ports " + String.join(", ", ports)),
                () -> lease(tasks.of(worktree.get())));
    }

    public void addProvisioning(Plan plan, Supplier<Worktree> worktree) {
        addLease(plan, worktree);
        plan.add("bring the env files and what else [files] names", () -> placeFiles(tasks.of(worktree.get())));
        plan.add("write the brief and the editor workspace", () -> writeBrief(tasks.of(worktree.get())));
    }

    private boolean hasLayers() {
        return !tasks.config().texts("layers").isEmpty();
    }

    /** A pin is written where somebody asks for it, and never makes a new task dirty. */
    void addLayers(Plan plan, Supplier<Worktree> worktree) {
        if (hasLayers()) {
            plan.addKeeping("assemble the layers", () -> {
                Task task = tasks.of(worktree.get());
                try {
                    new Assembly(lifecycle, task, new Assembly.Options(null, false, false, false))
                            .plan()
                            .run();
                } catch (SprigException e) {
                    throw e.about(task.name() + " is kept, but `sprig setup " + ShellWords.quote(task.name())
                            + "` has to assemble it");
                }
            });
        }
    }

    /** These steps keep the task when they fail. */
    public void addJobs(Plan plan, Supplier<Worktree> worktree) {
        addLayers(plan, worktree);
        plan.addKeeping(lifecycle.describe(Event.POST_CREATE).orElse("mark the task as ready"), () -> {
            Task task = null;
            try {
                task = tasks.of(worktree.get());
                runJobs(task);
            } catch (UncheckedIOException e) {
                throw SprigException.failed(
                        "io",
                        SprigException.of(e).getMessage(),
                        "The task is kept. Fix the cause, and run `sprig "
                                + (task == null ? "doctor --fix" : "setup " + ShellWords.quote(task.name())) + "`.");
            }
        });
    }

    private void runJobs(Task task) {
        String again = "sprig setup " + ShellWords.quote(task.name());
        if (task.record().ready()) {
            tasks.store().update(task, record -> record.put("ready", false));
        }
        initialiseSubmodules(task, again);
        lifecycle.require(
                Event.POST_CREATE,
                task,
                "The task is kept at " + task.path() + ", and no agent was started. Fix the cause and run `" + again
                        + "`; with --no-hooks it goes without the jobs.");
        // An install may have rewritten the hooks folder, as husky does.
        new Shims(project).provide(task.path());
        tasks.store().update(task, record -> record.put("ready", true));
    }

    /** Whether the task has everything that the configuration asks for, as far as its record tells. */
    public boolean isDone(Task task) {
        Lease lease = task.record().lease();
        return task.main()
                || (task.record().ready()
                        && lease.ports().keySet().containsAll(tasks.ports())
                        && new TaskLease(tasks, task).isHeld());
    }

    public void writeBrief(Task task) {
        tasks.trust().require(tasks.config().under("templates"));
        if (!project.isWorkspace()) {
            (folder != null ? folder : new TaskFolder(project, tasks.config(), tasks.context(task)))
                    .write(task.worktree().gitDir());
        } else if (!task.main()) {
            FolderSetup.generate(tasks, task);
        }
    }

    void placeFiles(Task task) throws IOException {
        new Shims(project).provide(task.path());
        placed.putAll(task.record().placed());
        new Placement(project, tasks.config(), tasks.context(task), placed)
                .place(found != null ? found : selection.find(project));
        if (!placed.equals(task.record().placed())) {
            tasks.store().update(task, record -> placed.forEach(record.putObject("placed")::put));
        }
    }

    private void initialiseSubmodules(Task task, String again) {
        if (!Submodules.areDeclared(task.path())) {
            return;
        }
        try (Reporter.Activity activity = tasks.host().reporter().working("check out the submodules")) {
            Submodules.initialise(project.git(task.path()), project.homeGitDir(), project.registryLock());
        } catch (SprigException e) {
            tasks.host().cancellation().check();
            tasks.host()
                    .reporter()
                    .warn("not all submodules are checked out; `" + again + "` tries again: " + e.getMessage());
        }
    }
}
