package dev.sprig.task.trash;

import dev.sprig.host.Plan;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.ShellWords;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import dev.sprig.task.TaskMember;
import dev.sprig.task.TaskRegistry;
import dev.sprig.task.event.LifecycleJobs;
import java.util.ArrayList;
import java.util.List;

/** A task that may go, as checks have shown, and its way into the trash. Each member goes into its own repository's. */
public final class Removal {
    /**
     * The flags of {@code remove}.
     *
     * @param merged the commits that the caller knows to be merged
     * @param repos the only repositories to drop from a workspace's task; empty for the whole task
     */
    public record Options(boolean force, boolean deleteBranch, List<String> merged, List<String> repos) {
        public Options(boolean force, boolean deleteBranch) {
            this(force, deleteBranch, List.of(), List.of());
        }
    }

    private final OpenProject opened;
    private final PartRemoval whole;

    /** Empty where the task is its own only member. */
    private final List<PartRemoval> members = new ArrayList<>();

    private Removal(LifecycleJobs lifecycle, Task task, Options options) {
        opened = lifecycle.opened();
        List<TaskMember> all = opened.tasks().members(task);
        requireRepositories(task, all, options.repos());
        whole = new PartRemoval(lifecycle, task, options, members);
        for (TaskMember member : all) {
            if (!member.opened().equals(opened)
                    && (options.repos().isEmpty() || options.repos().contains(member.repo()))) {
                members.add(new PartRemoval(lifecycle.of(member), member.task(), options, List.of()));
            }
        }
    }

    public static Removal of(LifecycleJobs lifecycle, Task task, Options options) {
        return new Removal(lifecycle, task, options);
    }

    /** Waits for its turn, checks the task as it is then, and removes it. */
    public static Removal perform(LifecycleJobs lifecycle, Task task, Options options) {
        TaskRegistry tasks = lifecycle.opened().tasks();
        return tasks.inTurn(task, () -> {
            Removal removal = new Removal(lifecycle, tasks.reload(task), options);
            removal.plan().run();
            return removal;
        });
    }

    private void requireRepositories(Task task, List<TaskMember> all, List<String> named) {
        List<String> present = all.stream().map(TaskMember::repo).toList();
        for (String repo : named) {
            if (!opened.project().isWorkspace()) {
                throw SprigException.usage("usage", "--repo needs a workspace", "Leave it out.");
            } else if (!present.contains(repo)) {
                throw SprigException.usage(
                        "no-repo",
                        task.name() + " has no repository '" + repo + "'",
                        "`sprig status " + ShellWords.quote(task.name()) + "` shows what it has.");
            } else if (named.containsAll(present)) {
                throw SprigException.usage(
                        "usage",
                        "that would leave " + task.name() + " without a repository",
                        "Remove the whole task, without --repo.");
            }
        }
    }

    public Plan plan() {
        List<PartRemoval> parts = new ArrayList<>(List.of(whole));
        parts.addAll(members);
        Plan plan = new Plan(opened.host());
        parts.forEach(part -> plan.include(nameOf(part), part.jobsBefore()));
        boolean hadJobs = !plan.descriptions().isEmpty();
        // A job may have changed any of the parts.
        plan.include(
                "", whole.recording(() -> parts.stream().filter(part -> hadJobs).forEach(PartRemoval::checkAgain)));
        for (PartRemoval member : members) {
            plan.include(member.name(), member.recording(() -> {})).include(member.name(), member.moves());
        }
        plan.include("", whole.moves());
        members.forEach(member -> plan.include(member.name(), member.tidying()));
        return plan.include("", whole.tidying());
    }

    private String nameOf(PartRemoval part) {
        return members.contains(part) ? part.name() : "";
    }

    public TrashEntry entry() {
        return whole.entry();
    }

    public boolean deletesBranch() {
        return members.isEmpty() ? whole.deletesBranch() : members.stream().allMatch(PartRemoval::deletesBranch);
    }
}
