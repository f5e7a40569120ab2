package dev.sprig.agent;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What sprig does around an agent.
 *
 * @param retries how often failing gates go back to the agent
 */
public record RunPolicy(
        boolean sandbox, Gates gates, int retries, @Nullable Duration timeout) {
    /** What becomes of the pre-merge jobs once the agent has finished. */
    public enum Gates {
        NONE,
        REPORT,
        REQUIRE
    }

    public static final int RETRIES = 2;

    /** For a run among several, whose results are compared. */
    public RunPolicy compared() {
        return gates == Gates.NONE ? new RunPolicy(sandbox, Gates.REPORT, 0, timeout) : this;
    }

    static RunPolicy from(JsonNode record) {
        return new RunPolicy(
                record.path("sandbox").asBoolean(),
                Gates.valueOf(record.path("gates").asText()),
                record.path("retries").asInt(),
                record.path("timeout").isNumber()
                        ? Duration.ofMillis(record.path("timeout").asLong())
                        : null);
    }

    ObjectNode writeTo(ObjectNode record) {
        return record.put("sandbox", sandbox)
                .put("gates", gates.name())
                .put("retries", retries)
                .put("timeout", timeout == null ? null : timeout.toMillis());
    }
}
