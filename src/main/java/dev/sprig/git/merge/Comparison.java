package dev.sprig.git.merge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.host.text.Json;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a commit stands to a base.
 *
 * @param ahead its commits that the base lacks
 * @param fork where its own changes begin; null if the two share no history
 * @param conflicts the files in which merging it would conflict
 * @param landedUpTo "squash" or "rebase" if the base has its changes in that form, else empty
 * @param subject of the commit itself, as is {@code time}
 */
public record Comparison(
        int ahead,
        int behind,
        @Nullable String fork,
        LineCount.Total lines,
        List<String> conflicts,
        String landedUpTo,
        String subject,
        Instant time) {
    /** For a branch with no commit. */
    public static final Comparison NONE = from(Json.object());

    public static Comparison from(JsonNode record) {
        return new Comparison(
                record.path("ahead").asInt(),
                record.path("behind").asInt(),
                record.path("fork").textValue(),
                LineCount.Total.from(record),
                Json.strings(record.path("conflicts")),
                record.path("absorbed").asText(),
                record.path("subject").asText(),
                Instant.ofEpochSecond(record.path("time").asLong()));
    }

    public ObjectNode writeTo(ObjectNode record) {
        return lines.writeTo(record)
                .put("ahead", ahead)
                .put("behind", behind)
                .put("fork", fork)
                .put("absorbed", landedUpTo)
                .put("subject", subject)
                .put("time", time.getEpochSecond())
                .set("conflicts", Json.array(conflicts));
    }
}
