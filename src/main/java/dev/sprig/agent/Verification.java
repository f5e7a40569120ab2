package dev.sprig.agent;

import dev.sprig.config.Event;
import dev.sprig.git.Diff;
import dev.sprig.git.Status;
import dev.sprig.git.merge.LineCount;
import dev.sprig.hook.JobResult;
import dev.sprig.hook.Trigger;
import dev.sprig.task.Task;
import dev.sprig.task.TaskMember;
import dev.sprig.task.event.LifecycleJobs;
import dev.sprig.task.status.BranchAnalyser;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Runs the pre-merge jobs on a task as it is, committed or not. */
final class Verification {
    private static final int OUTPUT_PER_JOB = 12_000;

    private final LifecycleJobs lifecycle;
    private final Map<TaskMember, List<Diff.Entry>> changes = new LinkedHashMap<>();

    Verification(LifecycleJobs lifecycle, Task task) {
        this.lifecycle = lifecycle;
        for (TaskMember member :
                lifecycle.opened().tasks().members(lifecycle.opened().tasks().reload(task))) {
            String fork = new BranchAnalyser(member.opened())
                    .baseline(member.task())
                    .fork(member.git(), member.worktree().head());
            Set<String> paths = LineCount.paths(LineCount.onDisk(member.git(), fork, Status.of(member.git())));
            if (!paths.isEmpty()) {
                changes.put(
                        member,
                        paths.stream()
                                .map(path -> Diff.Entry.onDisk(member.task().path(), path))
                                .toList());
            }
        }
        if (lifecycle.opened().project().isWorkspace() && !changes.isEmpty()) {
            changes.put(new TaskMember(lifecycle.opened(), task), List.of());
        }
    }

    boolean hasWork() {
        return !changes.isEmpty();
    }

    boolean hasGates() {
        return changes.keySet().stream()
                .anyMatch(member -> !lifecycle.of(member).jobs(Event.PRE_MERGE).isEmpty());
    }

    /** What failed, with the end of its output. */
    Optional<String> run() {
        StringBuilder report = new StringBuilder();
        changes.forEach((member, files) -> {
            Trigger trigger = new Trigger(
                            Event.PRE_MERGE,
                            member.task().path(),
                            member.worktree().gitDir())
                    .covering(files);
            for (JobResult result : lifecycle.of(member).run(member.opened().context(member.task()), trigger)) {
                if (result.failed()) {
                    report.append("The job '" + result.job().name() + "' failed in "
                            + member.task().path() + " (" + result.detail() + "):\n"
                            + result.output()
                                    .substring(Math.max(0, result.output().length() - OUTPUT_PER_JOB))
                                    .replace("\0", "")
                                    .stripTrailing()
                            + "\n" + result.job().hint() + "\n");
                }
            }
        });
        return report.isEmpty()
                ? Optional.empty()
                : Optional.of(report.toString().strip());
    }

    static String prompt(String report) {
        return "The checks that must pass before the merge fail on your work. Fix the cause, not the checks, and commit.\n\n"
                + report;
    }
}
