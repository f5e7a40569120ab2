package dev.sprig.task;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** What an agent's session has used. {@code cost} is in US dollars, and 0 where the agent reports none. */
public record Usage(long input, long output, double cost) {
    public static final Usage NONE = new Usage(0, 0, 0);

    static Usage from(JsonNode record) {
        return new Usage(
                record.path("inputTokens").asLong(),
                record.path("outputTokens").asLong(),
                record.path("cost").asDouble());
    }

    public ObjectNode writeTo(ObjectNode record) {
        return record.put("inputTokens", input).put("outputTokens", output).put("cost", cost > 0 ? cost : null);
    }
}
