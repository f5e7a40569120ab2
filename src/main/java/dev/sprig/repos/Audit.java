package dev.sprig.repos;

import static java.util.Objects.requireNonNull;

import dev.sprig.forge.ForgeRepo;
import dev.sprig.forge.Gh;
import dev.sprig.git.Branches;
import dev.sprig.git.History;
import dev.sprig.git.Status;
import dev.sprig.git.Worktree;
import dev.sprig.host.Async;
import dev.sprig.host.DiskUse;
import dev.sprig.host.Host;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.Worded;
import dev.sprig.host.text.Wording;
import dev.sprig.project.Project;
import dev.sprig.task.OpenProject;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** What in a folder of clones deserves a look. It changes nothing. */
public final class Audit {
    public enum Kind implements Worded {
        NOT_A_REPOSITORY,
        ARCHIVED,
        STALE_BRANCH,
        UNPUSHED,
        UNREADABLE
    }

    public record Remark(Kind kind, String name, String detail) {}

    private Audit() {}

    public static List<Remark> of(OpenProject project, Duration stale) {
        Host host = project.host();
        List<Remark> remarks = new ArrayList<>();
        List<Path> strays =
                project.project().isWorkspace() ? project.workspace().search().strays() : List.of();
        Map<Path, Long> sizes = DiskUse.of(host, strays);
        strays.forEach(dir -> remarks.add(new Remark(
                Kind.NOT_A_REPOSITORY,
                project.project().root().relativize(dir).toString(),
                Wording.size(sizes.getOrDefault(dir, 0L)))));
        Map<String, ForgeRepo> hosted = new ConcurrentHashMap<>();
        Async.map(Clone.of(project).stream().filter(Clone::exists).toList(), Async.width(), clone -> {
                    try {
                        Project repository = clone.opened().get().project();
                        Gh.of(repository).ifPresent(gh -> hosted.put(clone.name(), gh.repo()));
                        return local(
                                clone.name(), clone.opened().get(), host.now().minus(stale));
                    } catch (SprigException e) {
                        host.cancellation().check();
                        return List.of(new Remark(Kind.UNREADABLE, clone.name(), e.getMessage()));
                    }
                })
                .forEach(remarks::addAll);
        try {
            Set<ForgeRepo> archived = Gh.archived(host, List.copyOf(hosted.values()));
            new TreeMap<>(hosted)
                    .entrySet().stream()
                            .filter(entry -> archived.contains(entry.getValue()))
                            .forEach(entry -> remarks.add(new Remark(
                                    Kind.ARCHIVED,
                                    entry.getKey(),
                                    entry.getValue().url())));
        } catch (SprigException e) {
            host.cancellation().check();
            host.reporter().warn("archived repositories are left out: " + e.getMessage());
        }
        return remarks;
    }

    private static List<Remark> local(String name, OpenProject opened, Instant old) {
        Project project = opened.project();
        History history = new History(project.git());
        List<Remark> remarks = new ArrayList<>();
        for (Branches.Activity branch : Branches.activity(project.git())) {
            Instant last = branch.last();
            int own = history.count(List.of(branch.tip()), List.of("--remotes"));
            if (own > 0) {
                remarks.add(new Remark(Kind.UNPUSHED, name, Wording.count(own, "commit") + " on " + branch.name()));
            }
            if (!opened.branches().isLongLived(branch.name()) && (last.isBefore(old) || branch.upstreamGone())) {
                remarks.add(new Remark(
                        Kind.STALE_BRANCH,
                        name,
                        branch.name()
                                + (last.isBefore(old)
                                        ? ": no commit for "
                                                + Wording.time(Duration.between(
                                                        last, project.host().now()))
                                        : ": its upstream is gone")));
            }
        }
        for (Worktree worktree : project.worktrees()) {
            int files = worktree.isMissing()
                    ? 0
                    : Status.amongMany(project.git(worktree.path())).paths().size();
            int loose = worktree.ownBranch() != null || worktree.head() == null
                    ? 0
                    : history.count(
                            List.of(requireNonNull(worktree.head())), List.of("--branches", "--remotes", "--tags"));
            remarks.addAll(
                    files == 0
                            ? List.of()
                            : List.of(new Remark(
                                    Kind.UNPUSHED,
                                    name,
                                    Wording.count(files, "uncommitted file") + " in " + worktree.path())));
            remarks.addAll(
                    loose == 0
                            ? List.of()
                            : List.of(new Remark(
                                    Kind.UNPUSHED,
                                    name,
                                    Wording.count(loose, "commit") + " on no branch in " + worktree.path())));
        }
        int stashes = history.reflog("refs/stash").size();
        remarks.addAll(
                stashes == 0
                        ? List.of()
                        : List.of(new Remark(Kind.UNPUSHED, name, Wording.count(stashes, "stashed change"))));
        return remarks;
    }
}
