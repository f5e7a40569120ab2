package dev.sprig.ship;

import static java.util.Objects.requireNonNull;

import dev.sprig.config.Event;
import dev.sprig.forge.PullRequest;
import dev.sprig.forge.PullRequests;
import dev.sprig.git.Branches;
import dev.sprig.git.History;
import dev.sprig.git.Remote;
import dev.sprig.hook.PassCache;
import dev.sprig.host.Plan;
import dev.sprig.host.SprigException;
import dev.sprig.host.Wording;
import dev.sprig.project.Project;
import dev.sprig.provision.Leases;
import dev.sprig.task.BranchTrash;
import dev.sprig.task.Details;
import dev.sprig.task.Lifecycle;
import dev.sprig.task.Progress;
import dev.sprig.task.Removal;
import dev.sprig.task.RemovalCheck;
import dev.sprig.task.Summary;
import dev.sprig.task.Survey;
import dev.sprig.task.Task;
import dev.sprig.task.Tasks;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the tasks and branches that are finished, and plans their way into the trash. */
public final class Cleanup {
    /** {@code all} includes worktrees that other tools made. */
    public record Options(boolean all, @Nullable Duration stale, boolean branches, boolean remote, boolean hooks) {}

    /**
     * Something that can go, or with an {@code obstacle} could have.
     *
     * @param task null for a branch without a worktree
     * @param merged the branches that are known to be merged
     */
    public record Finding(String name, @Nullable Task task, List<Merged> merged, String reason, String obstacle) {}

    /** A merged branch, at the commit that was checked. */
    public record Merged(Tasks repository, String branch, String tip, String base) {}

    private final Tasks tasks;
    private final Options options;
    private final List<Finding> findings = new ArrayList<>();
    private final List<Attempt> attempts = new ArrayList<>();

    public Cleanup(Tasks tasks, Options options) {
        this.tasks = tasks;
        this.options = options;
        List<Summary> summaries = Summary.of(
                tasks, tasks.all().stream().filter(task -> !task.main()).toList());
        Map<Path, PullRequest> pulls = Details.pulls(summaries.stream()
                .filter(summary -> summary.state() == Progress.State.ACTIVE)
                .toList());
        summaries.forEach(summary -> examine(summary, pulls));
        if (options.branches()) {
            tasks.repositories().forEach(this::examineBranches);
        }
    }

    public List<Finding> findings() {
        return List.copyOf(findings);
    }

    public List<Attempt> attempts() {
        return List.copyOf(attempts);
    }

    private static String why(Progress progress, @Nullable PullRequest pull, @Nullable String tip, String base) {
        if (progress.isMerged()) {
            return (progress.merged().equals("ancestor")
                            ? "merged into "
                            : progress.merged().equals("rebase") ? "rebased onto " : "squashed into ")
                    + base;
        }
        return pull != null && progress.hasUnmergedWork() && pull.hasMerged(tip)
                ? "pull request #" + pull.number() + " is merged"
                : "";
    }

    private void examine(Summary summary, Map<Path, PullRequest> pulls) {
        Task task = summary.task();
        List<Merged> merged = new ArrayList<>();
        Set<String> reasons = new LinkedHashSet<>();
        boolean unfinished = false;
        for (Summary.Part part : summary.parts()) {
            Task own = part.member().task();
            String base = part.member().tasks().baseName(own);
            String reason =
                    why(part.progress(), pulls.get(own.path()), own.worktree().head(), base);
            unfinished |= reason.isEmpty() && part.progress().hasUnmergedWork();
            if (!reason.isEmpty()) {
                reasons.add(reason);
                if (own.branch() != null && !part.member().tasks().isLasting(requireNonNull(own.branch()))) {
                    merged.add(new Merged(
                            part.member().tasks(),
                            requireNonNull(own.branch()),
                            requireNonNull(own.worktree().head()),
                            base));
                }
            }
        }
        boolean missing = task.worktree().isMissing();
        String reason = !unfinished && !reasons.isEmpty()
                ? String.join(", ", reasons)
                : missing ? "its folder is gone" : idle(summary.lastActive());
        if (!reason.isEmpty()) {
            findings.add(
                    new Finding(task.name(), task, unfinished ? List.of() : merged, reason, obstacle(task, missing)));
        }
    }

    private String obstacle(Task task, boolean missing) {
        if (task.branch() != null && tasks.isLasting(requireNonNull(task.branch())) && !missing) {
            return "holds a protected branch";
        } else if (!task.record().own() && !options.all() && !missing) {
            return "was made by another tool; --all includes it";
        }
        return String.join(", and ", new RemovalCheck(tasks, task).objections());
    }

    private String idle(Instant last) {
        Duration age = Duration.between(last, tasks.host().now());
        return options.stale() != null && age.compareTo(options.stale()) > 0
                ? "no commit for " + Wording.time(age)
                : "";
    }

    private void examineBranches(Tasks repository) {
        Survey survey = new Survey(repository);
        List<Task> all = repository.all();
        List<String> names = survey.branches().localNames().stream()
                .filter(name ->
                        !repository.isLasting(name) && all.stream().noneMatch(task -> name.equals(task.branch())))
                .toList();
        String base = repository.defaultBase();
        List<Progress> progress = survey.ofBranches(names, base);
        Map<String, PullRequest> pulls = new PullRequests(repository.project())
                .of(IntStream.range(0, names.size())
                        .filter(i -> progress.get(i).hasUnmergedWork())
                        .mapToObj(names::get)
                        .toList());
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            String tip = requireNonNull(survey.branches().local(name));
            String reason = why(progress.get(i), pulls.get(name), tip, base);
            if (!reason.isEmpty()) {
                findings.add(new Finding(
                        repository.equals(tasks) ? name : repository.repo() + ": " + name,
                        null,
                        List.of(new Merged(repository, name, tip, base)),
                        reason,
                        ""));
            }
        }
    }

    public Plan plan(List<Finding> chosen) {
        Lifecycle lifecycle = new Lifecycle(tasks, options.hooks());
        if (chosen.stream().anyMatch(finding -> finding.task() != null)) {
            tasks.trust().require(lifecycle.settings(Event.PRE_REMOVE, Event.POST_REMOVE));
        }
        Plan plan = new Plan(tasks.host());
        for (Finding finding : chosen) {
            plan.addKeeping(
                    "move " + (finding.task() == null ? "the branch " : "") + finding.name() + " to the trash ("
                            + finding.reason() + ")"
                            + (options.remote() && !finding.merged().isEmpty() ? ", and delete it on its remote" : ""),
                    () -> attempts.add(Attempt.of(tasks.host(), finding.name(), () -> remove(lifecycle, finding))));
        }
        return plan.addKeeping("forget dead leases and old passes of cached jobs", () -> {
            new Leases(tasks.host()).dropDead();
            tasks.repositories().forEach(repository -> new PassCache(repository.project()).dropOld());
        });
    }

    private Attempt remove(Lifecycle lifecycle, Finding finding) {
        for (Merged merged : finding.merged()) {
            Survey survey = new Survey(merged.repository);
            if (!merged.tip.equals(survey.branches().local(merged.branch))) {
                throw SprigException.refused("moved", merged.branch + " has got a commit meanwhile", "");
            }
            // Until the base is fetched, a branch that the forge has merged is all that its children can stand on.
            if (!Stacks.childrenOf(merged.repository, merged.branch).isEmpty()
                    && survey.ofBranches(List.of(merged.branch), merged.base)
                            .get(0)
                            .isMerged()) {
                Stacks.before(merged.repository, merged.branch)
                        .accept(merged.base, survey.tips(merged.base).get(0));
            }
        }
        Task task = finding.task();
        if (task != null) {
            new Removal(
                            lifecycle,
                            tasks.reload(task),
                            new Removal.Options(
                                    false,
                                    false,
                                    finding.merged().stream().map(Merged::tip).toList()))
                    .plan()
                    .run();
        } else {
            Merged merged = finding.merged().get(0);
            if (!Stacks.childrenOf(merged.repository, merged.branch).isEmpty()) {
                return new Attempt(finding.name(), "skipped", "stays, since a task is based on it");
            }
            new BranchTrash(merged.repository.project())
                    .removal(merged.branch, merged.tip)
                    .run();
        }
        boolean remote = false;
        for (Merged merged : options.remote() ? finding.merged() : List.<Merged>of()) {
            remote |= deleteRemote(merged);
        }
        return new Attempt(
                finding.name(),
                "removed",
                "is in the trash" + (remote ? ", and deleted on its remote" : "") + " (" + finding.reason() + ")");
    }

    /** Only if all that the remote's branch has is in the trash now. */
    private boolean deleteRemote(Merged merged) {
        Project project = merged.repository.project();
        if (project.gitConfig().remotes().isEmpty()) {
            return false;
        }
        Remote remote = Pushing.remoteFor(project, merged.branch);
        String ref = Branches.LOCAL + merged.branch;
        String there = remote.refs(ref).get(ref);
        if (there != null && !new History(project.git()).reaches(merged.tip, there)) {
            tasks.host().reporter().warn(merged.branch + " stays on " + remote.name() + ", where it has other commits");
            return false;
        }
        return there != null && remote.push(List.of(":" + ref), "--force-with-lease=" + ref + ":" + there);
    }
}
