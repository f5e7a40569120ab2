package dev.sprig.task;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.host.Processes;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The agent that last ran in a task.
 *
 * @param recorded the state as last written; see {@link #state}
 * @param process what runs the agent, or stands in for it
 */
public record AgentRecord(
        String name,
        State recorded,
        boolean headless,
        Processes.Id process,
        @Nullable String session) {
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
    }

    /** A live state holds only while the process does. Nothing outlives an interactive agent to record its end. */
    public State state() {
        if (recorded.isLive() && !process.isRunning()) {
            return headless ? State.STOPPED : State.DONE;
        }
        return recorded;
    }

    public AgentRecord ended(State state, @Nullable String reportedSession) {
        return new AgentRecord(name, state, headless, process, reportedSession == null ? session : reportedSession);
    }

    static @Nullable AgentRecord from(JsonNode node) {
        if (!node.isObject()) {
            return null;
        }
        State state = Arrays.stream(State.values())
                .filter(candidate -> candidate.key().equals(node.path("state").asText()))
                .findFirst()
                .orElse(State.STOPPED);
        return new AgentRecord(
                node.path("name").asText(),
                state,
                node.path("headless").asBoolean(),
                Processes.Id.from(node),
                node.path("session").textValue());
    }

    public void writeTo(ObjectNode record) {
        process.writeTo(record.get("agent") instanceof ObjectNode existing ? existing : record.putObject("agent"))
                .put("name", name)
                .put("state", recorded.key())
                .put("headless", headless)
                .put("session", session);
    }
}
