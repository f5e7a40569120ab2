package dev.sprig.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprig.config.Event;
import dev.sprig.config.Secrets;
import dev.sprig.config.Setting;
import dev.sprig.git.Git;
import dev.sprig.hook.Trigger;
import dev.sprig.host.Launch;
import dev.sprig.host.Outcome;
import dev.sprig.host.Processes;
import dev.sprig.host.Reporter;
import dev.sprig.host.SprigException;
import dev.sprig.task.AgentRecord;
import dev.sprig.task.Lifecycle;
import dev.sprig.task.Setup;
import dev.sprig.task.Task;
import dev.sprig.task.Tasks;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One run of an agent in a task. */
public final class Session {
    private static final int ERROR_LINES = 10;

    private final Lifecycle lifecycle;
    private final Tasks tasks;
    private final Task task;
    private final RunRequest request;

    public Session(Lifecycle lifecycle, Task task, RunRequest request) {
        this.lifecycle = lifecycle;
        this.tasks = lifecycle.tasks();
        this.task = task;
        this.request = request;
    }

    /** What has to be approved before an agent starts. */
    public static List<Setting> settings(Lifecycle lifecycle, Profile profile) {
        List<Setting> settings = new ArrayList<>(profile.settings());
        settings.addAll(lifecycle.settings(Event.PRE_AGENT, Event.POST_AGENT));
        settings.addAll(lifecycle.tasks().config().under("env"));
        return settings;
    }

    /** Fails if the task is not free for this run, or has no session for it to resume. */
    public static void requirePossible(Optional<Task> task, RunRequest request) {
        if (task.isPresent() && !request.profile().isShell()) {
            requireIdle(task.get());
        }
        String agent = request.profile().name();
        // Asked to resume nothing, agents start afresh without a word.
        if (request.resume()
                && task.map(found -> found.record().agent())
                        .filter(last -> last.name().equals(agent))
                        .isEmpty()) {
            throw SprigException.usage(
                    "no-session", "there is no session of " + agent + " to resume in this task", "Leave out --resume.");
        }
    }

    private static void requireIdle(Task task) {
        task.liveAgent().ifPresent(agent -> {
            throw SprigException.refused(
                    "busy",
                    agent.name() + " is already at work in " + task.name() + " (process "
                            + agent.process().pid() + ")",
                    "Wait for it, or start another task.");
        });
    }

    /** Readies an interactive agent. {@code owner} is the process that will become it, or wait for it. */
    public Launch interactive(ProcessHandle owner) {
        CommandLine command = new CommandLine(tasks, task, request);
        Launch launch = begin(command, owner);
        if (!request.prompt().isEmpty() && !command.carriesPrompt()) {
            tasks.host()
                    .reporter()
                    .note(request.profile().name() + " takes no prompt; yours is in " + command.promptFile());
        }
        return launch;
    }

    /** Records the end of an interactive agent, and runs the post-agent jobs. */
    public static void ended(Lifecycle lifecycle, Task task, int status) {
        AgentRecord agent = task.record().agent();
        if (agent != null && agent.recorded().isLive()) {
            AgentRecord.State state = status == 0
                    ? AgentRecord.State.DONE
                    : status > 128 ? AgentRecord.State.STOPPED : AgentRecord.State.FAILED;
            end(lifecycle, task, agent.ended(state, null));
        }
    }

    public RunResult headless() {
        CommandLine command = new CommandLine(tasks, task, request);
        Launch launch = begin(command, ProcessHandle.current());
        Git git = tasks.project().git(task.path());
        Snapshot before = Snapshot.of(git);
        Secrets secrets = lifecycle.secrets(task);
        Transcript transcript = new Transcript(request.profile());
        Path log = tasks.store().dir(task).resolve("agent.log");
        Instant started = tasks.host().now();
        String error = "it could not be started";
        try (Reporter.Activity activity =
                tasks.host().reporter().working(request.profile().name() + " is working")) {
            error = error(follow(launch, command, secrets, transcript, log), transcript, secrets);
        } finally {
            AgentRecord.State state = tasks.host().cancellation().isCancelled()
                    ? AgentRecord.State.STOPPED
                    : error == null ? AgentRecord.State.DONE : AgentRecord.State.FAILED;
            end(lifecycle, task, record(command, ProcessHandle.current()).ended(state, transcript.session()));
        }
        tasks.host().cancellation().check();
        Snapshot after = Snapshot.of(git);
        return new RunResult(
                transcript.message(),
                error,
                transcript.session() == null ? command.session() : transcript.session(),
                Duration.between(started, tasks.host().now()),
                after.commitsSince(before, git),
                after.filesSince(before, git),
                List.copyOf(after.uncommitted().keySet()),
                log);
    }

    private Outcome follow(Launch launch, CommandLine command, Secrets secrets, Transcript transcript, Path log) {
        try (Writer out = Files.newBufferedWriter(log, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
            Outcome outcome = tasks
                    .host()
                    .child(launch.dir(), launch.argv())
                    .env(launch.env())
                    .input(
                            command.carriesPrompt()
                                    ? new byte[0]
                                    : request.prompt().getBytes(UTF_8))
                    .stoppable(null)
                    .stream(output -> {
                BufferedReader lines = new BufferedReader(new InputStreamReader(output, UTF_8));
                for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                    String masked = secrets.mask(line);
                    transcript.accept(masked);
                    out.write(masked + "\n");
                    out.flush();
                }
            });
            out.write(outcome.stderr().isEmpty() ? "" : secrets.mask(outcome.stderr()) + "\n");
            return outcome;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static @Nullable String error(Outcome outcome, Transcript transcript, Secrets secrets) {
        if (transcript.error() != null || outcome.ok()) {
            return transcript.error();
        }
        List<String> lines = secrets.mask(outcome.stderr()).lines().toList();
        String tail = String.join("\n", lines.subList(Math.max(0, lines.size() - ERROR_LINES), lines.size()));
        return "exit status " + outcome.status() + (tail.isEmpty() ? "" : "\n" + tail);
    }

    private Launch begin(CommandLine command, ProcessHandle owner) {
        tasks.requireConfirmed(task);
        new Setup(lifecycle).writeBrief(task);
        if (request.profile().isShell()) {
            return command.prepare();
        }
        lifecycle.require(
                Event.PRE_AGENT, task, "The agent was not started. Fix the cause, or skip the jobs with --no-hooks.");
        Launch launch = command.prepare();
        tasks.store().update(task, record -> {
            // Asked again under the record's lock, so that of two at once only one starts.
            requireIdle(tasks.of(task.worktree()));
            record(command, owner).writeTo(record);
        });
        return launch;
    }

    private AgentRecord record(CommandLine command, ProcessHandle owner) {
        return new AgentRecord(
                request.profile().name(),
                AgentRecord.State.WORKING,
                request.headless(),
                Processes.Id.of(owner),
                command.session());
    }

    private static void end(Lifecycle lifecycle, Task task, AgentRecord agent) {
        Tasks tasks = lifecycle.tasks();
        if (!Files.isDirectory(task.worktree().gitDir())) {
            return;
        }
        tasks.store().update(task, agent::writeTo);
        if (!tasks.host().cancellation().isCancelled()) {
            lifecycle.notify(
                    tasks.context(task),
                    new Trigger(Event.POST_AGENT, task.path(), task.worktree().gitDir()));
        }
    }
}
