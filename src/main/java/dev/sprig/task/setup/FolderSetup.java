package dev.sprig.task.setup;

import dev.sprig.config.Event;
import dev.sprig.host.Async;
import dev.sprig.host.CommandLock;
import dev.sprig.host.Plan;
import dev.sprig.host.text.Json;
import dev.sprig.host.text.ShellWords;
import dev.sprig.provision.generate.WorkspaceTaskFiles;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import dev.sprig.task.TaskMember;
import dev.sprig.task.event.LifecycleJobs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** The steps that make the folder of a workspace's task ready, around those of its repositories. */
public record FolderSetup(LifecycleJobs lifecycle, Supplier<Task> task, Setup own) {
    public FolderSetup(LifecycleJobs lifecycle, Supplier<Task> task) {
        this(lifecycle, task, new Setup(lifecycle));
    }
    /** For a task that exists. */
    public Plan plan() {
        OpenProject opened = lifecycle.opened();
        Plan plan = new Plan(opened.host())
                .guardRest(new CommandLock(opened.host(), task.get().worktree().gitDir())::run);
        Map<String, Plan> members = new LinkedHashMap<>();
        opened.tasks()
                .members(task.get())
                .forEach(member -> members.put(member.repo(), new Setup(lifecycle.of(member)).plan(member.task())));
        addLease(plan);
        addFiles(plan);
        addJobs(plan, members, true);
        return plan;
    }

    public void addLease(Plan plan) {
        own.addLease(plan, () -> task.get().worktree());
    }

    public void addFiles(Plan plan) {
        plan.add("bring the workspace's files, and write AGENTS.md and the editor workspace", () -> {
            own.placeFiles(task.get());
            generate(lifecycle.opened(), task.get());
        });
    }

    /** A repository starts once those that it comes after have ended well. The workspace's own jobs come last. */
    public void addJobs(Plan plan, Map<String, Plan> members, boolean withOwnJobs) {
        OpenProject opened = lifecycle.opened();
        List<String> steps = new ArrayList<>();
        members.forEach((name, jobs) -> jobs.descriptions().stream()
                .filter(step -> step.contains("jobs"))
                .forEach(step -> steps.add(name + ": " + step)));
        plan.addCheckpoint(steps.isEmpty() ? "finish each repository" : String.join("; ", steps), () -> {
            opened.store().update(task.get(), record -> record.put("ready", false));
            Map<String, Async<Boolean>> started = new LinkedHashMap<>();
            Semaphore room = new Semaphore(Math.max(8, Async.width()));
            members.forEach((name, jobs) -> {
                List<Async<Boolean>> earlier = opened.workspace().entry(name).after().stream()
                        .map(started::get)
                        .filter(Objects::nonNull)
                        .toList();
                started.put(name, Async.start(() -> {
                    earlier.forEach(Async::await);
                    room.acquire();
                    try {
                        jobs.run();
                    } finally {
                        room.release();
                    }
                    return true;
                }));
            });
            Async.map(List.copyOf(started.values()), started.size(), Async::await);
        });
        own.addLayers(plan, () -> task.get().worktree());
        plan.addCheckpoint(
                lifecycle
                        .describe(Event.POST_CREATE)
                        .filter(step -> withOwnJobs)
                        .orElse("mark the task as ready"),
                () -> {
                    if (withOwnJobs) {
                        lifecycle.require(
                                Event.POST_CREATE,
                                task.get(),
                                "The task is kept. Fix the cause and run `sprig setup "
                                        + ShellWords.quote(task.get().name()) + "`.");
                    }
                    opened.store().update(task.get(), record -> record.put("ready", true));
                });
    }

    /** Writes the files that follow from which repositories the task has. */
    public static void generate(OpenProject opened, Task task) {
        List<TaskMember> members = opened.tasks().members(task).stream()
                .filter(member -> !member.worktree().isMissing())
                .toList();
        Map<String, String> placed =
                new HashMap<>(opened.tasks().reload(task).record().placed());
        new WorkspaceTaskFiles(
                        opened.project(),
                        opened.config(),
                        opened.context(task),
                        members.stream()
                                .map(member -> new WorkspaceTaskFiles.Part(
                                        member.repo(),
                                        member.project(),
                                        member.opened().config(),
                                        member.opened().context(member.task())))
                                .toList(),
                        placed)
                .write();
        opened.store().update(task, record -> {
            placed.forEach(record.putObject("placed")::put);
            record.set(
                    "repos",
                    Json.array(opened.tasks().members(task).stream()
                            .map(TaskMember::repo)
                            .toList()));
        });
    }
}
