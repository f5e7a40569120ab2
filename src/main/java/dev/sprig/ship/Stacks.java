package dev.sprig.ship;

import dev.sprig.git.Branches;
import dev.sprig.git.Commit;
import dev.sprig.git.Diff;
import dev.sprig.git.Git;
import dev.sprig.git.merge.Comparison;
import dev.sprig.git.merge.Comparisons;
import dev.sprig.host.Outcome;
import dev.sprig.project.Project;
import dev.sprig.task.Task;
import dev.sprig.task.TaskRecord;
import dev.sprig.task.Tasks;
import dev.sprig.task.status.Baseline;
import dev.sprig.task.status.Progress;
import dev.sprig.task.status.Survey;
import dev.sprig.task.trash.Trash;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Keeps tasks that are based on another task's branch attached to it, while that is rebased, squashed or deleted. */
public final class Stacks {
    private static final int SEARCHED_COMMITS = 50;

    private Stacks() {}

    static List<Task> childrenOf(Tasks tasks, @Nullable String branch) {
        return branch == null || tasks.isLasting(branch)
                ? List.of()
                : tasks.all().stream()
                        .filter(task ->
                                !task.main() && branch.equals(task.record().base()) && !branch.equals(task.branch()))
                        .toList();
    }

    /** A base, then its base, and so on. */
    static List<String> chain(Tasks tasks, String base) {
        Set<String> chain = new LinkedHashSet<>();
        Optional<String> next = Optional.of(base);
        while (next.isPresent() && chain.add(next.get()) && !tasks.isLasting(next.get())) {
            next = tasks.holderOf(next.get()).filter(task -> !task.main()).map(tasks::baseName);
        }
        return List.copyOf(chain);
    }

    public static String root(Tasks tasks, String base) {
        List<String> chain = chain(tasks, base);
        return chain.get(chain.size() - 1);
    }

    /**
     * Notes where the own work of a branch's children begins. Once the branch's changes are in a base as another
     * commit, the result is told of the two.
     */
    static BiConsumer<String, String> before(Tasks tasks, @Nullable String branch) {
        Map<Task, String> forks = new LinkedHashMap<>();
        for (Task child : childrenOf(tasks, branch)) {
            forks.put(
                    child,
                    attached(tasks, new Survey(tasks), child)
                            .fork(tasks.project().git(), child.worktree().head()));
        }
        return (base, commit) -> forks.forEach((child, fork) -> tasks.store()
                .update(
                        child,
                        record -> new TaskRecord.Absorbed(fork, commit, false).writeTo(record.put("base", base))));
    }

    /** If the task's parent has landed or is gone, bases the task on what the parent went into. */
    static Task retarget(Tasks tasks, Task task) {
        Task current = task;
        for (int step = chain(tasks, tasks.baseName(task)).size();
                step > 0 && !tasks.isLasting(tasks.baseName(current));
                step--) {
            String parent = tasks.baseName(current);
            Survey survey = new Survey(tasks);
            Optional<Task> holder = tasks.holderOf(parent);
            String next = holder.map(tasks::baseName).orElse(tasks.defaultBase());
            if (survey.tips(parent).isEmpty()) {
                tasks.host().reporter().note(parent + " is gone, so " + task.name() + " is based on " + next + " now");
                tasks.store().update(current, record -> record.put("base", next));
            } else if (!survey.tips(next).isEmpty()
                    && holder.map(found -> survey.of(found).isMerged())
                            .orElseGet(() -> hasLanded(tasks, survey, parent, next))) {
                before(tasks, parent).accept(next, survey.tips(next).get(0));
            } else {
                break;
            }
            current = tasks.reload(current);
        }
        return current;
    }

    /** A branch that was never a task may be one that lasts, and is merged into another from time to time. */
    private static boolean hasLanded(Tasks tasks, Survey survey, String branch, String base) {
        Progress progress = survey.ofBranches(List.of(branch), base).get(0);
        return progress.isMerged()
                && (progress.comparison().ahead() > 0
                        || new Trash(tasks.project())
                                .entries().stream().anyMatch(entry -> branch.equals(entry.branch())));
    }

    /** The task's baseline, also where plain git has rewritten its parent. No commit is given up that the parent lacks. */
    static Baseline attached(Tasks tasks, Survey survey, Task task) {
        Baseline baseline = survey.baseline(task);
        Git git = tasks.project().git();
        String head = task.worktree().head();
        if (head == null
                || baseline.absorbed() != null
                || baseline.tips().isEmpty()
                || tasks.isLasting(baseline.name())) {
            return baseline;
        }
        if (survey.branches().local(baseline.name()) == null) {
            return baseline;
        }
        Outcome point = git.query("merge-base", "--fork-point", Branches.LOCAL + baseline.name(), head);
        // The remote's copy of the parent may still be the old one.
        List<String> tips = baseline.tips().subList(0, 1);
        List<Commit> dropped = point.ok() ? Commit.between(git, tips, point.line()) : List.of();
        if (dropped.isEmpty()) {
            return baseline;
        }
        List<Commit> newer = new ArrayList<>(Commit.between(git, List.of(head), tips.get(0)));
        for (Commit old : dropped) {
            Optional<Commit> copy =
                    newer.stream().filter(commit -> isCopy(git, old, commit)).findFirst();
            if (copy.isEmpty()) {
                return baseline;
            }
            newer.remove(copy.get());
        }
        return new Baseline(baseline.name(), tips, point.line());
    }

    /** The author's time alone will not do, since agents make several commits in a second. */
    private static boolean isCopy(Git git, Commit old, Commit commit) {
        Diff diff = new Diff(git);
        return commit.authorship().equals(old.authorship())
                && (commit.message().equals(old.message())
                        || !Collections.disjoint(
                                Diff.paths(diff.of(List.of(old.id()))), Diff.paths(diff.of(List.of(commit.id())))));
    }

    /** The task's last commit whose changes the base has already, as after a squash on the forge. */
    static Optional<Baseline> withAbsorbedStart(Project project, Baseline baseline, String head) {
        List<Commit> own = Commit.between(project.git(), baseline.tips(), head);
        List<Commit> searched = own.subList(Math.max(0, own.size() - SEARCHED_COMMITS), own.size());
        List<Comparison> comparisons = Comparisons.of(
                project.git(),
                project.commonDir(),
                baseline.tips(),
                searched.stream()
                        .map(commit -> new Comparisons.Tip(commit.id(), null))
                        .toList());
        for (int i = searched.size() - 1; i >= 0; i--) {
            if (!comparisons.get(i).absorbed().isEmpty()) {
                return Optional.of(new Baseline(
                        baseline.name(), baseline.tips(), searched.get(i).id()));
            }
        }
        return Optional.empty();
    }
}
