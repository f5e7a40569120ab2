package dev.sprig.ship;

import static java.util.Objects.requireNonNullElse;

import dev.sprig.git.Diff;
import dev.sprig.git.Git;
import dev.sprig.git.ScratchObjects;
import dev.sprig.git.merge.Merges;
import dev.sprig.host.Background;
import dev.sprig.task.Task;
import dev.sprig.task.Tasks;
import dev.sprig.task.status.Baseline;
import dev.sprig.task.status.Summary;
import dev.sprig.task.status.Survey;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Finds the tasks that will conflict with their base or with each other, counting what is not committed. */
public final class Collisions {
    /** {@code other} is a task, or with {@code base} a branch. */
    public record Collision(String task, String other, boolean base, String repo, List<String> files) {}

    private record Work(
            Task task, Baseline baseline, String root, String fork, String commit, NavigableSet<String> paths) {}

    private final Tasks tasks;
    private final ScratchObjects scratch;
    private final Git git;
    private final Survey survey;

    private Collisions(Tasks tasks, ScratchObjects scratch) {
        this.tasks = tasks;
        this.scratch = scratch;
        git = scratch.over(tasks.project().git());
        survey = new Survey(tasks);
    }

    public static List<Collision> in(Tasks project) {
        List<Collision> found = new ArrayList<>();
        List<Summary.Part> parts = Summary.of(project, project.all()).stream()
                .flatMap(summary -> summary.parts().stream())
                .filter(part -> part.isDirty() || part.progress().hasUnmergedWork())
                .toList();
        for (Tasks tasks :
                parts.stream().map(part -> part.member().tasks()).distinct().toList()) {
            try (ScratchObjects scratch =
                    new ScratchObjects(tasks.host(), tasks.project().commonDir())) {
                found.addAll(new Collisions(tasks, scratch)
                        .find(parts.stream()
                                .filter(part -> part.member().tasks().equals(tasks))
                                .toList()));
            }
        }
        return found;
    }

    private List<Collision> find(List<Summary.Part> parts) {
        List<Work> all = new ArrayList<>(Background.map(parts, Background.width(), this::work));
        all.removeIf(work -> work.paths.isEmpty() || work.task.worktree().head() == null);
        Merges merges = new Merges(git);
        List<Work> based = all.stream()
                .filter(work -> !work.baseline.tips().isEmpty() && !work.task.main())
                .toList();
        Iterator<Merges.Merged> onBase = merges.all(based.stream()
                        .map(work -> new Merges.Sides(
                                merges.graft(work.baseline.tips().get(0), work.baseline.absorbed()), work.commit))
                        .toList())
                .iterator();
        List<Collision> found = new ArrayList<>();
        based.forEach(work -> found.add(new Collision(
                work.task.name(),
                work.baseline.name(),
                true,
                tasks.repo(),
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
                    tasks.repo(),
                    theirOwn(pair.get(0), pair.get(1), together.next().conflicts())));
        }
        found.removeIf(collision -> collision.files().isEmpty());
        return found;
    }

    private Work work(Summary.Part part) {
        Task task = part.member().task();
        Baseline baseline = survey.baseline(task);
        String head = task.worktree().head();
        String commit = part.isDirty() || head == null
                ? scratch.snapshot(tasks.project().git(), task.worktree(), true)
                : head;
        if (head != null
                && part.progress().isMerged()
                && part.progress().comparison().ahead() > 0) {
            baseline = new Baseline(baseline.name(), baseline.tips(), head);
        }
        // What the main checkout has committed is the base itself.
        String fork = task.main() && head != null ? head : baseline.fork(git, head);
        String root = task.main() ? requireNonNullElse(task.branch(), "") : Stacks.root(tasks, baseline.name());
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
