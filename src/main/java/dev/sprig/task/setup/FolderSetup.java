package dev.sprig.task.setup;

import dev.sprig.config.Event;
import dev.sprig.host.Background;
import dev.sprig.host.Plan;
import dev.sprig.host.Turn;
import dev.sprig.host.text.Json;
import dev.sprig.host.text.ShellWords;
import dev.sprig.provision.generate.FolderFiles;
import dev.sprig.task.Member;
import dev.sprig.task.Task;
import dev.sprig.task.Tasks;
import dev.sprig.task.event.Lifecycle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** The steps that make the folder of a workspace's task ready, around those of its repositories. */
public record FolderSetup(Lifecycle lifecycle, Supplier<Task> task, Setup own) {
    public FolderSetup(Lifecycle lifecycle, Supplier<Task> task) {
        this(lifecycle, task, new Setup(lifecycle));
    }
    /** For a task that exists. */
    public Plan plan() {
        Tasks tasks = lifecycle.tasks();
        Plan plan = new Plan(tasks.host())
                .guardRest(new Turn(tasks.host(), task.get().worktree().gitDir())::run);
        Map<String, Plan> members = new LinkedHashMap<>();
        tasks.members(task.get())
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
            generate(lifecycle.tasks(), task.get());
        });
    }

    /** A repository starts once those that it comes after have ended well. The workspace's own jobs come last. */
    public void addJobs(Plan plan, Map<String, Plan> members, boolean withOwnJobs) {
        Tasks tasks = lifecycle.tasks();
        List<String> steps = new ArrayList<>();
        members.forEach((name, jobs) -> jobs.descriptions().stream()
                .filter(step -> step.contains("jobs"))
                .forEach(step -> steps.add(name + ": " + step)));
        plan.addKeeping(steps.isEmpty() ? "finish each repository" : String.join("; ", steps), () -> {
            tasks.store().update(task.get(), record -> record.put("ready", false));
            Map<String, Background<Boolean>> started = new LinkedHashMap<>();
            Semaphore room = new Semaphore(Math.max(8, Background.width()));
            members.forEach((name, jobs) -> {
                List<Background<Boolean>> earlier = tasks.workspace().entry(name).after().stream()
                        .map(started::get)
                        .filter(Objects::nonNull)
                        .toList();
                started.put(name, Background.start(() -> {
                    earlier.forEach(Background::await);
                    room.acquire();
                    try {
                        jobs.run();
                    } finally {
                        room.release();
                    }
                    return true;
                }));
            });
            Background.map(List.copyOf(started.values()), started.size(), Background::await);
        });
        own.addLayers(plan, () -> task.get().worktree());
        plan.addKeeping(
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
                    tasks.store().update(task.get(), record -> record.put("ready", true));
                });
    }

    /** Writes the files that follow from which repositories the task has. */
    public static void generate(Tasks tasks, Task task) {
        List<Member> members = tasks.members(task).stream()
                .filter(member -> !member.worktree().isMissing())
                .toList();
        Map<String, String> placed = new HashMap<>(tasks.reload(task).record().placed());
        new FolderFiles(
                        tasks.project(),
                        tasks.config(),
                        tasks.context(task),
                        members.stream()
                                .map(member -> new FolderFiles.Part(
                                        member.repo(),
                                        member.project(),
                                        member.tasks().config(),
                                        member.tasks().context(member.task())))
                                .toList(),
                        placed)
                .write();
        tasks.store().update(task, record -> {
            placed.forEach(record.putObject("placed")::put);
            record.set(
                    "repos",
                    Json.array(tasks.members(task).stream().map(Member::repo).toList()));
        });
    }
}
