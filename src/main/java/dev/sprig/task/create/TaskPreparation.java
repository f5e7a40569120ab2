package dev.sprig.task.create;

import dev.sprig.host.Plan;
import dev.sprig.task.Task;
import dev.sprig.task.event.LifecycleJobs;
import dev.sprig.task.setup.Setup;
import java.util.List;
import java.util.function.Supplier;

/** Makes a task ready for an agent: creates it, or finishes its setup. */
public final class TaskPreparation {
    private final LifecycleJobs lifecycle;
    private final Plan plan;
    private final Supplier<Task> task;
    private final String issue;

    public TaskPreparation(LifecycleJobs lifecycle, Task existing) {
        this.lifecycle = lifecycle;
        Setup setup = new Setup(lifecycle);
        plan = setup.isDone(existing.present()) ? new Plan(lifecycle.opened().host()) : setup.plan(existing);
        task = () -> lifecycle.opened().tasks().reload(existing);
        issue = existing.agent() == null ? ForgeItem.promptOf(lifecycle.opened(), existing) : "";
    }

    public TaskPreparation(LifecycleJobs lifecycle, NewTask request) {
        Creation creation = Creation.of(lifecycle, request);
        this.lifecycle = lifecycle;
        plan = creation.plan();
        task = creation::task;
        issue = request.prompt();
    }

    /** The text of the task's issue, if no agent has been given it yet. */
    public String issue() {
        return issue;
    }

    public List<String> descriptions() {
        return plan.descriptions();
    }

    public Task run() {
        plan.run();
        if (task.get().record().unconfirmed()) {
            new Setup(lifecycle).plan(task.get()).run();
        }
        return task.get();
    }
}
