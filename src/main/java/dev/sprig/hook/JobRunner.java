package dev.sprig.hook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprig.config.Config;
import dev.sprig.config.Event;
import dev.sprig.config.Job;
import dev.sprig.config.Setting;
import dev.sprig.config.TaskContext;
import dev.sprig.host.Environment;
import dev.sprig.host.Host;
import dev.sprig.host.Reporter;
import dev.sprig.project.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs the jobs of an event, be it a git hook or a step in a task's life. */
public final class JobRunner {
    private final Host host;
    private final Config config;
    private final TaskContext task;
    private final Trigger trigger;

    public JobRunner(Project project, Config config, TaskContext task, Trigger trigger) {
        this.host = project.host();
        this.config = config;
        this.task = task;
        this.trigger = trigger;
    }

    /** The event's jobs that are not turned off, by configuration or by {@code SPRIG=0}. */
    public static List<Job> jobs(Host host, Config config, Event event) {
        List<Job> jobs = "0".equals(host.env().get("SPRIG")) ? new ArrayList<>() : Job.of(config, event, host.env());
        jobs.removeIf(Job::isOff);
        return jobs;
    }

    /** What has to be approved before these jobs run. */
    public static List<Setting> settings(Config config, List<Job> jobs) {
        List<Setting> settings = new ArrayList<>();
        jobs.forEach(job -> settings.add(job.setting()));
        if (!jobs.isEmpty()) {
            settings.addAll(config.under("env"));
        }
        return settings;
    }

    /** Runs them in order, and reports each as it ends. */
    public List<JobResult> run(List<Job> jobs) {
        List<JobResult> results = new ArrayList<>();
        for (Job job : jobs) {
            JobResult result;
            try (Reporter.Activity activity = host.reporter().working(job.name())) {
                result = run(job);
            }
            host.reporter().note(result.report());
            results.add(result);
            // The steps of a setup build on each other; a hook's checks do not.
            if (result.failed() && !trigger.event().isGitHook()) {
                break;
            }
        }
        return results;
    }

    private JobResult run(Job job) {
        Path dir = trigger.dir().resolve(job.dir());
        if (!Files.isDirectory(dir)) {
            return JobResult.skipped(job, "no folder " + job.dir());
        }
        Environment env = task.environment(host.env(), config).with(job.env(task.variables()));
        if (job.keepsGitEnv()) {
            env = env.with(trigger.gitLocation());
        }
        return Script.run(
                host.with(env),
                job,
                dir,
                List.of(trigger.arguments()),
                trigger.stdin().getBytes(UTF_8),
                trigger.gitDir());
    }
}
