package dev.sprig.forge;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A pull request.
 *
 * @param state "open", "draft", "merged" or "closed"
 * @param checks "passing", "failing", "pending", or empty if it has none
 */
public record PullRequest(int number, String url, String state, String head, String base, String checks) {
    static final String FIELDS = "number url state isDraft headRefOid baseRefName headRepositoryOwner { login }"
            + " commits(last: 1) { nodes { commit { statusCheckRollup { state } } } }";

    static PullRequest from(JsonNode node) {
        String state = node.path("state").asText().toLowerCase(Locale.ROOT);
        String checks = switch (node.at("/commits/nodes/0/commit/statusCheckRollup/state")
                .asText("")) {
            case "" -> "";
            case "SUCCESS" -> "passing";
            case "FAILURE", "ERROR" -> "failing";
            default -> "pending";
        };
        return new PullRequest(
                node.path("number").asInt(),
                node.path("url").asText(),
                state.equals("open") && node.path("isDraft").asBoolean() ? "draft" : state,
                node.path("headRefOid").asText(),
                node.path("baseRefName").asText(),
                checks);
    }

    public boolean isOpen() {
        return state.equals("open") || state.equals("draft");
    }

    /** It proves nothing about commits that were made after it. */
    public boolean hasMerged(@Nullable String tip) {
        return state.equals("merged") && head.equals(tip);
    }
}
