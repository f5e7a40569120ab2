package dev.sprig.task;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.host.Processes;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.TextFile;
import dev.sprig.host.text.Json;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The agent that last ran in a task.
 *
 * @param recorded live until the end of the process is recorded; see {@link #state}
 * @param process what runs the agent, or stands in for it
 * @param child a headless agent itself, which may outlive {@code process}
 * @param signalled what an interactive agent's own hooks said last
 * @param isRunning when the record was read. An interactive agent whose turn is done still runs.
 * @param unseen whether no {@code wait} has reported on this detached run
 */
public record AgentRecord(
        String name,
        State recorded,
        Start start,
        Processes.Id process,
        Processes.Id child,
        @Nullable String session,
        @Nullable State signalled,
        Usage usage,
        End end,
        boolean unseen,
        boolean isRunning) {
    /** As in {@code list --json}. */
    public enum State {
        WORKING,
        WAITING,
        DONE,
        FAILED,
        STOPPED;

        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }

        public boolean isLive() {
            return this == WORKING || this == WAITING;
        }

        static @Nullable State named(String key) {
            for (State state : values()) {
                if (state.key().equals(key)) {
                    return state;
                }
            }
            return null;
        }
    }

    /**
     * How it was started.
     *
     * @param window whether it had a tmux window that nobody has closed
     * @param hooked whether its hooks were set to tell its state
     * @param tag marks all of its processes
     * @param depth how many agents above it have each started the next
     */
    public record Start(
            Instant time,
            boolean headless,
            @Nullable String model,
            boolean sandbox,
            boolean window,
            boolean hooked,
            String tag,
            int depth) {}

    /**
     * How it ended.
     *
     * @param gates "passed", "failed", or empty if the pre-merge jobs were not run
     */
    public record End(@Nullable Instant time, String gates, String error) {
        public static final End NONE = new End(null, "", "");

        public ObjectNode writeTo(ObjectNode agent) {
            return agent.put("ended", time == null ? null : time.toEpochMilli())
                    .put("gates", gates)
                    .put("error", error);
        }
    }

    /** No hook fires while an agent asks whether to trust the folder. */
    private static final Duration SILENCE = Duration.ofSeconds(20);

    public State state() {
        if (!recorded.isLive()) {
            return recorded;
        } else if (isRunning()) {
            return requireNonNullElse(signalled, recorded);
        }
        // Nothing need outlive an interactive agent to record its end.
        return start.headless || (signalled != null && signalled.isLive())
                ? State.STOPPED
                : requireNonNullElse(signalled, State.DONE);
    }

    /** Zero if it is not known. */
    public Duration time(Instant now) {
        Instant last = end.time != null ? end.time : isRunning() ? now : start.time;
        return start.time.equals(Instant.EPOCH) ? Duration.ZERO : Duration.between(start.time, last);
    }

    /** The file into which the agent's hooks write a state and a session, a line each. */
    public static Path signalFile(Path recordDir) {
        return recordDir.resolve("agent/state");
    }

    public static @Nullable AgentRecord from(JsonNode node, Path recordDir, Instant now) {
        if (!node.isObject()) {
            return null;
        }
        Start start = new Start(
                Instant.ofEpochMilli(node.path("started").asLong()),
                node.path("headless").asBoolean(),
                node.path("model").textValue(),
                node.path("sandbox").asBoolean(),
                node.path("window").asBoolean(),
                node.path("hooked").asBoolean(),
                node.path("tag").asText(),
                node.path("depth").asInt());
        State recorded = requireNonNullElse(State.named(node.path("state").asText()), State.STOPPED);
        boolean running = recorded.isLive()
                && (Processes.Id.from(node).isRunning()
                        || Processes.Id.from(node.path("child")).isRunning());
        Path file = signalFile(recordDir);
        String[] signal = (start.hooked
                                && FileTree.isFile(file)
                                && file.toFile().length() < 1000
                        ? TextFile.line(file) + "\n"
                        : "\n")
                .split("\n", -1);
        State signalled = signal[0].isEmpty() && running && start.hooked && now.isAfter(start.time.plus(SILENCE))
                ? State.WAITING
                : State.named(signal[0]);
        Instant ended = node.path("ended").isNumber()
                ? Instant.ofEpochMilli(node.path("ended").asLong())
                : !signal[0].isEmpty() && signalled != null && !signalled.isLive()
                        ? Instant.ofEpochMilli(file.toFile().lastModified())
                        : null;
        return new AgentRecord(
                node.path("name").asText(),
                recorded,
                start,
                Processes.Id.from(node),
                Processes.Id.from(node.path("child")),
                !signal[1].isEmpty() && signal[1].matches("\\w[\\w.-]*")
                        ? signal[1]
                        : node.path("session").textValue(),
                signalled,
                Usage.from(node),
                new End(ended, node.path("gates").asText(), node.path("error").asText()),
                node.path("unseen").asBoolean(),
                running);
    }

    public void writeTo(ObjectNode record) {
        ObjectNode agent = Json.table(record, "agent");
        end.writeTo(usage.writeTo(process.writeTo(agent)))
                .put("name", name)
                .put("state", recorded.key())
                .put("session", session)
                .put("unseen", unseen)
                .put("started", start.time.toEpochMilli())
                .put("headless", start.headless)
                .put("model", start.model)
                .put("sandbox", start.sandbox)
                .put("window", start.window)
                .put("hooked", start.hooked)
                .put("tag", start.tag)
                .put("depth", start.depth);
        child.writeTo(agent.putObject("child"));
    }
}
