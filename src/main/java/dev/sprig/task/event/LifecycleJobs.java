package dev.sprig.task.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprig.config.Event;
import dev.sprig.config.Job;
import dev.sprig.config.Setting;
import dev.sprig.config.TaskContext;
import dev.sprig.config.secret.Secrets;
import dev.sprig.hook.EventFiles;
import dev.sprig.hook.JobResult;
import dev.sprig.hook.Trigger;
import dev.sprig.hook.run.JobRunner;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.OwnFiles;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import dev.sprig.task.TaskMember;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs the jobs of the events in a task's life. */
public record LifecycleJobs(OpenProject opened, boolean enabled) {
    public List<Job> jobs(Event event) {
        return enabled ? JobRunner.jobs(opened.host(), opened.config(), event) : List.of();
    }

    /** What has to be approved before these events. */
    public List<Setting> settings(Event... events) {
        List<Setting> settings = new ArrayList<>();
        for (Event event : events) {
            settings.addAll(JobRunner.settings(opened.host(), opened.config(), jobs(event)));
        }
        return settings;
    }

    /** For a plan's list; empty if the event has no jobs. */
    public Optional<String> describe(Event event) {
        List<String> names = jobs(event).stream().map(Job::name).toList();
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of("run the " + event.key() + " jobs: " + String.join(", ", names));
    }

    /** Runs the jobs in the task, logs them, and fails with {@code hint} if one does. */
    public void require(Event event, Task task, String hint) {
        require(task, new Trigger(event, task.path(), task.worktree().gitDir()), hint);
    }

    public void require(Task task, Trigger trigger, String hint) {
        Event event = trigger.event();
        if (!jobs(event).isEmpty()) {
            opened.held().requireConfirmed(task);
        }
        List<JobResult> results = run(opened.context(task), trigger);
        if (results.isEmpty()) {
            return;
        }
        Path log = opened.store().dir(task).resolve(event.key() + ".log");
        StringBuilder text = new StringBuilder();
        results.forEach(result -> text.append("== " + result.job().name() + ": "
                + (result.failed() ? result.detail() : "ok") + "\n" + result.output()));
        OwnFiles.write(log, secrets(task).mask(text.toString()).getBytes(UTF_8), OwnFiles.PRIVATE);
        for (JobResult result : results) {
            if (result.failed()) {
                throw SprigException.failed(
                        "job-failed",
                        "the " + event.key() + " job '" + result.job().name() + "' failed in "
                                + new TaskMember(opened, task).label() + "; its log is " + log,
                        (result.job().hint() + " " + hint).strip());
            }
        }
    }

    /** Runs the jobs of an event that comes too late to stop anything, so a failure is only a warning. */
    public void notify(TaskContext context, Trigger trigger) {
        for (JobResult result : run(context, trigger)) {
            if (result.failed()) {
                opened.host()
                        .reporter()
                        .warn("the " + trigger.event().key() + " job '"
                                + result.job().name() + "' failed");
            }
        }
    }

    /** The same for one of a task's repositories. */
    public LifecycleJobs of(TaskMember member) {
        return new LifecycleJobs(member.opened(), enabled);
    }

    public List<JobResult> run(TaskContext context, Trigger trigger) {
        List<Job> jobs = jobs(trigger.event());
        if (jobs.isEmpty()) {
            return List.of();
        }
        opened.trust().require(JobRunner.settings(opened.host(), opened.config(), jobs));
        try (EventFiles subject = new EventFiles(opened.project(), trigger)) {
            return new JobRunner(opened.project(), opened.config(), context, subject).run(jobs);
        }
    }

    /** What must not reach this task's logs. */
    public Secrets secrets(Task task) {
        return Secrets.inEnvFiles(
                        Stream.concat(Stream.of(new TaskMember(opened, task)), opened.tasks().members(task).stream())
                                .flatMap(member -> Stream.of(
                                        member.task().path(), member.project().home()))
                                .distinct()
                                .map(opened.project()::git)
                                .toList())
                .withVariables(opened.context(task)
                        .environment(opened.host().env(), opened.config())
                        .variables());
    }
}
