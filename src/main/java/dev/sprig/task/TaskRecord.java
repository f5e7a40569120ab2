package dev.sprig.task;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.host.text.Json;
import dev.sprig.provision.Lease;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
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
 * @param link the issue or pull request that it was made for, or empty
 * @param unconfirmed whether it holds a stranger's code that the user has not agreed to run
 * @param repos the repositories that a workspace's task was last seen to have
 * @param standing whether {@code repos sync} made it from the configuration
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
        @Nullable AgentRecord agent,
        @Nullable Absorbed landedUpTo,
        String link,
        boolean unconfirmed,
        List<String> repos,
        boolean standing) {
    /** The changes up to one of the task's commits have reached its base {@code as} another commit. They are its {@code own}, or its parent's. */
    public record Absorbed(String commit, String as, boolean own) {
        public void writeTo(ObjectNode record) {
            record.putObject("absorbed").put("commit", commit).put("as", as).put("own", own);
        }
    }

    public TaskRecord held() {
        return new TaskRecord(
                name, base, start, created, own, ready, lease, placed, agent, landedUpTo, link, true, repos, standing);
    }

    public static final TaskRecord NONE = from(MissingNode.getInstance(), Path.of(""), Instant.EPOCH);

    public static TaskRecord from(JsonNode record, Path dir, Instant now) {
        return new TaskRecord(
                record.path("name").asText(),
                record.path("base").asText(),
                record.path("start").asText(),
                Instant.ofEpochSecond(record.path("created").asLong()),
                record.path("own").asBoolean(),
                record.path("ready").asBoolean(),
                Lease.from(record),
                Json.fields(record.path("placed"), JsonNode::asText),
                AgentRecord.from(record.path("agent"), dir, now),
                record.has("absorbed")
                        ? new Absorbed(
                                record.at("/absorbed/commit").asText(),
                                record.at("/absorbed/as").asText(),
                                record.at("/absorbed/own").asBoolean())
                        : null,
                record.path("link").asText(""),
                record.path("unconfirmed").asBoolean(),
                Json.strings(record.path("repos")),
                record.path("standing").asBoolean());
    }
}
