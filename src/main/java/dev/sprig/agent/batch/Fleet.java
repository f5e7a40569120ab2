package dev.sprig.agent.batch;

import static java.util.Objects.requireNonNull;

import dev.sprig.agent.RunRequest;
import dev.sprig.agent.Session;
import dev.sprig.forge.Reference;
import dev.sprig.host.Background;
import dev.sprig.host.Host;
import dev.sprig.host.QuietReporter;
import dev.sprig.host.Reporter;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.Digest;
import dev.sprig.host.file.RecordFile;
import dev.sprig.host.text.Json;
import dev.sprig.host.text.Wording;
import dev.sprig.task.AgentRecord;
import dev.sprig.task.Task;
import dev.sprig.task.TaskName;
import dev.sprig.task.Tasks;
import dev.sprig.task.create.NewTask;
import dev.sprig.task.create.Preparation;
import dev.sprig.task.event.Lifecycle;
import dev.sprig.task.find.TaskLookup;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Several tasks, each with its agent. One that fails does not stop the others. */
public final class Fleet {
    /** What starts an agent in a task that is ready. */
    public interface Starter {
        void start(Lifecycle lifecycle, Task task, RunRequest request);
    }

    /** {@code task} is null if it could not be made, or was done before and has been removed since. */
    public record Entry(
            String name,
            @Nullable Task task,
            boolean skipped,
            @Nullable SprigException failure) {}

    private final Lifecycle lifecycle;
    private final Tasks tasks;
    private final List<Assignment> assignments;
    private final NewTask usual;
    private final boolean skipsDone;
    private final RecordFile done;
    private final Set<String> fetched = new HashSet<>();

    /** {@code usual} says how tasks are made, but for their names and bases. */
    public Fleet(Lifecycle lifecycle, List<Assignment> assignments, NewTask usual, boolean skipsDone) {
        this.lifecycle = lifecycle;
        this.tasks = lifecycle.tasks();
        this.assignments = assignments;
        this.usual = usual;
        this.skipsDone = skipsDone;
        done = new RecordFile(tasks.project().stateDir().resolve("batches.json"));
        for (Assignment assignment : assignments) {
            if (Reference.parse(assignment.name()).isEmpty()) {
                TaskName.parse(assignment.name());
            }
            Session.check(
                    lifecycle,
                    skipsDone ? Optional.empty() : find(assignment),
                    prepared(
                            assignment.request(),
                            Reference.parse(assignment.name()).isPresent() ? "issue" : ""));
        }
    }

    private static RunRequest prepared(RunRequest request, String issue) {
        return request.after(issue)
                .with(request.headless() ? request.supervision().compared() : request.supervision());
    }

    private Optional<Task> find(Assignment assignment) {
        return new TaskLookup(tasks).find(assignment.name());
    }

    public List<String> descriptions() {
        return assignments.stream()
                .map(assignment -> isDone(assignment)
                        ? "skip " + assignment.name() + ", which is done"
                        : (find(assignment).isEmpty()
                                        ? "create " + assignment.name() + " and start "
                                        : "in " + assignment.name() + ", start ")
                                + assignment.request().profile().name())
                .toList();
    }

    private static String key(Assignment assignment) {
        return Digest.of(assignment.name() + "\0" + assignment.request().prompt());
    }

    /** A task that was merged and removed since is done too. */
    private boolean isDone(Assignment assignment) {
        return skipsDone
                && find(assignment)
                        .map(task -> task.record().agent() != null
                                && requireNonNull(task.record().agent()).state() == AgentRecord.State.DONE)
                        .orElseGet(() -> done.read()
                                .filter(record -> record.path("done").has(key(assignment)))
                                .isPresent());
    }

    /** Never more than {@code width} at once. */
    public List<Entry> run(int width, Starter starter) {
        Host host = tasks.host();
        Lifecycle quiet = new Lifecycle(
                tasks.with(new Host(
                        host.env(), host.cwd(), host.clock(), new QuietReporter(host.reporter()), host.cancellation())),
                lifecycle.enabled());
        try (Reporter.Activity activity = host.reporter()
                .working(Wording.count(assignments.size(), "task") + ", " + Math.min(width, assignments.size())
                        + " at a time")) {
            List<Entry> entries = Background.map(assignments, width, assignment -> run(quiet, assignment, starter));
            host.cancellation().check();
            return entries;
        }
    }

    private Entry run(Lifecycle quiet, Assignment assignment, Starter starter) {
        try {
            tasks.host().cancellation().check();
            if (isDone(assignment)) {
                return new Entry(assignment.name(), find(assignment).orElse(null), true, null);
            }
            Preparation preparation = prepare(quiet, assignment);
            Task task = preparation.run();
            tasks.host()
                    .reporter()
                    .note(task.name() + ": starting "
                            + assignment.request().profile().name());
            starter.start(quiet, task, prepared(assignment.request(), preparation.issue()));
            Task after = tasks.reload(task);
            AgentRecord agent = after.record().agent();
            if (agent != null && !agent.state().isLive()) {
                tasks.host().reporter().note(task.name() + ": " + agent.state().key());
            }
            if (skipsDone && agent != null && agent.state() == AgentRecord.State.DONE) {
                done.update(record -> Json.table(record, "done").put(key(assignment), assignment.name()));
            }
            return new Entry(task.name(), after, false, null);
        } catch (RuntimeException e) {
            return new Entry(assignment.name(), null, false, SprigException.of(e));
        }
    }

    /** One at a time, and with one fetch for each base. */
    private synchronized Preparation prepare(Lifecycle quiet, Assignment assignment) {
        Optional<Task> existing = find(assignment);
        if (existing.isPresent()) {
            return new Preparation(quiet, existing.get());
        }
        boolean fetch = usual.fetch()
                && (fetched.add(String.valueOf(assignment.base()))
                        || Reference.parse(assignment.name()).isPresent());
        return new Preparation(quiet, usual.named(tasks, assignment.name(), assignment.base(), fetch));
    }
}
