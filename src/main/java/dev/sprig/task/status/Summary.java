package dev.sprig.task.status;

import static java.util.Objects.requireNonNull;

import dev.sprig.git.Status;
import dev.sprig.git.merge.Comparison;
import dev.sprig.git.merge.LineCount;
import dev.sprig.host.Background;
import dev.sprig.host.Memo;
import dev.sprig.host.Reporter;
import dev.sprig.host.error.SprigException;
import dev.sprig.task.Member;
import dev.sprig.task.Task;
import dev.sprig.task.Tasks;
import java.io.File;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A task as {@code list} shows it, with a part for each of its worktrees. */
public record Summary(Task task, String base, List<Part> parts) {
    /**
     * One worktree.
     *
     * @param status null if its folder is gone or git cannot read it
     * @param lines since the base, with what is not committed
     */
    public record Part(
            Member member, Progress progress, @Nullable Status status, LineCount.Total lines) {
        public boolean isDirty() {
            return status != null && !status.isClean();
        }
    }

    public static Summary of(Tasks tasks, Task task) {
        return of(tasks, List.of(task)).get(0);
    }

    public static List<Summary> of(Tasks tasks, List<Task> selected) {
        List<List<Member>> members = selected.stream().map(tasks::members).toList();
        Map<Tasks, List<Member>> byRepository =
                Member.byRepository(members.stream().flatMap(List::stream).toList());
        Map<Path, Part> parts = new HashMap<>();
        for (List<Part> some : Background.map(List.copyOf(byRepository.values()), Background.width(), Summary::parts)) {
            some.forEach(part -> parts.put(part.member().worktree().gitDir(), part));
        }
        List<Summary> summaries = new ArrayList<>();
        for (int i = 0; i < selected.size(); i++) {
            summaries.add(new Summary(
                    selected.get(i),
                    tasks.baseName(selected.get(i)),
                    members.get(i).stream()
                            .map(member ->
                                    requireNonNull(parts.get(member.worktree().gitDir())))
                            .toList()));
        }
        return summaries;
    }

    /** For members of one repository. */
    private static List<Part> parts(List<Member> members) {
        Tasks tasks = members.get(0).tasks();
        Background<List<Progress>> survey = Background.start(
                () -> new Survey(tasks).of(members.stream().map(Member::task).toList()));
        Background<Memo> memo =
                Background.start(() -> new Memo(tasks.project().stateDir().resolve("cache/lines.json")));
        List<Optional<Status>> statuses =
                Background.map(members, Background.width(), member -> status(member, members.size() > 1));
        List<Part> parts =
                Background.map(IntStream.range(0, members.size()).boxed().toList(), Background.width(), i -> {
                    Progress progress = survey.await().get(i);
                    Status status = statuses.get(i).orElse(null);
                    return new Part(
                            members.get(i),
                            progress,
                            status,
                            lines(members.get(i), progress.comparison(), status, memo.await()));
                });
        memo.await().save(tasks.host().reporter());
        return parts;
    }

    private static Optional<Status> status(Member member, boolean amongMany) {
        Reporter reporter = member.tasks().host().reporter();
        if (member.worktree().isMissing()) {
            return Optional.empty();
        } else if (!member.worktree().isLinkedBack()) {
            reporter.warn(member.task().path() + " no longer belongs to this repository; see `git worktree repair`");
            return Optional.empty();
        }
        try {
            return Optional.of(amongMany ? Status.amongMany(member.git()) : Status.of(member.git()));
        } catch (SprigException e) {
            reporter.warn(e.getMessage());
            return Optional.empty();
        }
    }

    private static LineCount.Total lines(Member member, Comparison committed, @Nullable Status status, Memo memo) {
        String fork = committed.fork();
        if (status == null || status.isClean() || fork == null) {
            return committed.lines();
        }
        Path dir = member.task().path();
        long stamp = 0;
        for (String path : status.paths()) {
            File file = dir.resolve(path).toFile();
            stamp = ((stamp * 31 + path.hashCode()) * 31 + file.length()) * 31 + file.lastModified();
        }
        String key = fork + " " + member.worktree().head() + " " + stamp;
        return memo.get(dir.toString(), key).map(LineCount.Total::from).orElseGet(() -> {
            LineCount.Total total = LineCount.Total.of(LineCount.onDisk(member.git(), fork, status));
            total.writeTo(memo.put(dir.toString(), key));
            return total;
        });
    }

    public Progress.State state() {
        if (task.worktree().isMissing()
                || parts.stream().anyMatch(part -> part.member().worktree().isMissing())) {
            return Progress.State.MISSING;
        } else if (task.main()) {
            return Progress.State.MAIN;
        } else if (parts.stream().anyMatch(part -> part.progress().hasUnmergedWork())) {
            return Progress.State.ACTIVE;
        }
        return parts.stream().anyMatch(part -> part.progress().isMerged())
                ? Progress.State.MERGED
                : Progress.State.FRESH;
    }

    public int sum(ToIntFunction<Part> figure) {
        return parts.stream().mapToInt(figure).sum();
    }

    public LineCount.Total lines() {
        return parts.stream().map(Part::lines).reduce(LineCount.Total.NONE, LineCount.Total::plus);
    }

    /** The worktree with the latest commit of the task's own, if it has made one. */
    public Optional<Comparison> lastCommit() {
        return parts.stream()
                .filter(part -> task.main()
                        ? part.member().worktree().head() != null
                        : part.progress().isMerged() || part.progress().hasUnmergedWork())
                .map(part -> part.progress().comparison())
                .max(Comparator.comparing(Comparison::time));
    }

    /** When it was made or last committed to, whichever is later. */
    public Instant lastActive() {
        Instant made = task.recorded()
                ? task.record().created()
                : Instant.ofEpochMilli(
                        task.worktree().gitDir().resolve("commondir").toFile().lastModified());
        return lastCommit().map(Comparison::time).filter(made::isBefore).orElse(made);
    }
}
