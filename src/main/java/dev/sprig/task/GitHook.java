package dev.sprig.task;

import static java.util.Objects.requireNonNullElse;

import dev.sprig.config.ConfigFiles;
import dev.sprig.config.Event;
import dev.sprig.config.Job;
import dev.sprig.config.Trust;
import dev.sprig.git.History;
import dev.sprig.hook.JobResult;
import dev.sprig.hook.JobRunner;
import dev.sprig.hook.Shims;
import dev.sprig.hook.Trigger;
import dev.sprig.host.Host;
import dev.sprig.host.SprigException;
import dev.sprig.project.Discovery;
import dev.sprig.project.Project;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What happens when git calls a shim. */
public final class GitHook {
    private final Tasks tasks;
    private final Trigger trigger;

    /** {@code host} still has the variables with which git named the repository and the index. */
    public GitHook(Host host, Event event, List<String> arguments, String stdin, Trust.Prompt prompt) {
        Map<String, String> location = new HashMap<>(host.env().gitLocation());
        // Git gives some of them relative to the top of the worktree, which jobs may leave.
        for (String name : List.of("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE")) {
            location.computeIfPresent(
                    name, (key, path) -> host.cwd().resolve(path).normalize().toString());
        }
        Project project = Discovery.find(host.with(host.env().withoutGitLocation()), location);
        tasks = new Tasks(project, new ConfigFiles(project.host(), project.home()).loadFor(project.here()), prompt);
        trigger = new Trigger(
                event,
                requireNonNullElse(project.here(), host.cwd()),
                project.hereGitDir(),
                arguments,
                stdin,
                location);
    }

    /** Fails if a job does. */
    public void run() {
        if (trigger.event() == Event.POST_CHECKOUT
                && !trigger.arguments().isEmpty()
                && History.isNull(trigger.arguments().get(0))) {
            Task task = tasks.current();
            if (!task.recorded() && !task.main()) {
                new Shims(tasks.project()).provide(task.path());
                new Setup(new Lifecycle(tasks, true)).adopt(task);
            }
        }
        List<Job> jobs = JobRunner.jobs(tasks.host(), tasks.config(), trigger.event());
        if (jobs.isEmpty()) {
            return;
        }
        tasks.trust().require(JobRunner.settings(tasks.config(), jobs));
        List<JobResult> results =
                new JobRunner(tasks.project(), tasks.config(), tasks.context(tasks.current()), trigger).run(jobs);
        List<String> failed = results.stream()
                .filter(JobResult::failed)
                .map(result -> result.job().name())
                .toList();
        if (!failed.isEmpty()) {
            throw SprigException.failed(
                    "job-failed",
                    trigger.event().key() + " failed: " + String.join(", ", failed),
                    "Fix what is reported above and try again.");
        }
    }
}
