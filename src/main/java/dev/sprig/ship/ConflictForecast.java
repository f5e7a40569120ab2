package dev.sprig.ship;

import static java.util.Objects.requireNonNullElse;

import dev.sprig.git.Diff;
import dev.sprig.git.Git;
import dev.sprig.git.ScratchObjects;
import dev.sprig.git.merge.Merges;
import dev.sprig.host.Async;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import dev.sprig.task.status.Baseline;
import dev.sprig.task.status.BranchAnalyser;
import dev.sprig.task.status.TaskStatus;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Finds the tasks that will conflict with their base or with each other, counting what is not committed. */
public final class ConflictForecast {
    /** {@code other} is a task, or with {@code base} a branch. */
    public record Collision(String task, String other, boolean base, String repo, List<String> files) {}

    private record Work(
            Task task, Baseline baseline, String root, String fork, String commit, NavigableSet<String> paths) {}

    private final OpenProject opened;
    private final ScratchObjects scratch;
    private final Git git;
    private final BranchAnalyser analyser;

    private ConflictForecast(OpenProject opened, ScratchObjects scratch) {
        this.opened = opened;
        this.scratch = scratch;
        git = scratch.over(opened.project().git());
        analyser = new BranchAnalyser(opened);
    }

    public static List<Collision> in(OpenProject project) {
        List<Collision> found = new ArrayList<>();
        List<TaskStatus.Part> parts = TaskStatus.of(project, project.tasks().all()).stream()
                .flatMap(summary -> summary.parts().stream())
                .filter(part -> part.isDirty() || part.progress().hasUnmergedWork())
                .toList();
        for (OpenProject opened :
                parts.stream().map(part -> part.member().opened()).distinct().toList()) {
            try (ScratchObjects scratch =
                    new ScratchObjects(opened.host(), opened.project().commonDir())) {
                found.addAll(new ConflictForecast(opened, scratch)
                        .find(parts.stream()
                                .filter(part -> part.member().opened().equals(opened))
                                .toList()));
            }
        }
        return found;
    }

    private List<Collision> find(List<TaskStatus.Part> parts) {
        List<Work> all = new ArrayList<>(Async.map(parts, Async.width(), this::work));
        all.removeIf(work -> work.paths.isEmpty() || work.task.worktree().head() == null);
        Merges merges = new Merges(git);
        List<Work> based = all.stream()
                .filter(work -> !work.baseline.tips().isEmpty() && !work.task.main())
                .toList();
        Iterator<Merges.Merged> onBase = merges.all(based.stream()
                        .map(work -> new Merges.Sides(
                                merges.graft(work.baseline.tips().get(0), work.baseline.landedUpTo()), work.commit))
                        .toList())
                .iterator();
        List<Collision> found = new ArrayList<>();
        based.forEach(work -> found.add(new Collision(
                work.task.name(),
                work.baseline.name(),
                true,
                opened.repo(),
                onBase.next().conflicts())));

        List<List<Work>> pairs = new ArrayList<>();
        for (int i = 0; i < all.size(); i++) {
            for (Work other : all.subList(i + 1, all.size())) {
                if (all.get(i).root.equals(other.root)
                        && (overlaps(all.get(i), other) || overlaps(other, all.get(i)))) {
                    pairs.add(List.of(all.get(i), other));
                }
            }
        }
        Iterator<Merges.Merged> together = merges.all(pairs.stream()
                        .map(pair -> new Merges.Sides(pair.get(0).commit, pair.get(1).commit))
                        .toList())
                .iterator();
        for (List<Work> pair : pairs) {
            found.add(new Collision(
                    pair.get(0).task.name(),
                    pair.get(1).task.name(),
                    false,
                    opened.repo(),
                    theirOwn(pair.get(0), pair.get(1), together.next().conflicts())));
        }
        found.removeIf(collision -> collision.files().isEmpty());
        return found;
    }

    private Work work(TaskStatus.Part part) {
        Task task = part.member().task();
        Baseline baseline = analyser.baseline(task);
        String head = task.worktree().head();
        String commit = part.isDirty() || head == null
                ? scratch.snapshot(opened.project().git(), task.worktree(), true)
                : head;
        if (head != null
                && part.progress().isMerged()
                && part.progress().comparison().ahead() > 0) {
            baseline = new Baseline(baseline.name(), baseline.tips(), head);
        }
        // What the main checkout has committed is the base itself.
        String fork = task.main() && head != null ? head : baseline.fork(git, head);
        String root = task.main() ? requireNonNullElse(task.branch(), "") : StackedTasks.root(opened, baseline.name());
        return new Work(
                task, baseline, root, fork, commit, new TreeSet<>(Diff.paths(new Diff(git).between(fork, commit))));
    }

    /** By a file, or by a file where the other has a folder. */
    private static boolean overlaps(Work one, Work other) {
        return one.paths.stream()
                .anyMatch(path -> other.paths.contains(path)
                        || requireNonNullElse(other.paths.ceiling(path + "/"), "")
                                .startsWith(path + "/"));
    }

    /** Where two tasks left the base at different commits, a conflict may be with the base alone. Then one's own change fits the other. */
    private List<String> theirOwn(Work one, Work other, List<String> conflicts) {
        if (conflicts.isEmpty() || one.fork.equals(other.fork)) {
            return conflicts;
        }
        Merges merges = new Merges(git);
        List<String> both = new ArrayList<>(
                merges.pick(one.commit, other.fork, other.commit).conflicts());
        both.retainAll(merges.pick(other.commit, one.fork, one.commit).conflicts());
        return both;
    }
}
