package dev.sprig.task;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.sprig.host.Json;
import dev.sprig.provision.Lease;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What sprig knows about a worktree beyond what git does. Every field has a value for "not recorded".
 *
 * @param name empty to go by the branch
 * @param base empty for the project's base
 * @param start the commit at which the task had no commit of its own, or empty
 * @param own whether sprig made the worktree, and not another tool
 * @param ready whether its setup has run to the end
 * @param placed fingerprints of the files that sprig put there
 */
public record TaskRecord(
        String name,
        String base,
        String start,
        Instant created,
        boolean own,
        boolean ready,
        Lease lease,
        Map<String, String> placed,
        @Nullable AgentRecord agent) {
    public static final TaskRecord NONE = from(MissingNode.getInstance());

    static TaskRecord from(JsonNode record) {
        return new TaskRecord(
                record.path("name").asText(),
                record.path("base").asText(),
                record.path("start").asText(),
                Instant.ofEpochSecond(record.path("created").asLong()),
                record.path("own").asBoolean(),
                record.path("ready").asBoolean(),
                Lease.from(record),
                Json.fields(record.path("placed"), JsonNode::asText),
                AgentRecord.from(record.path("agent")));
    }
}
