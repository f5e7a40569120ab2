package dev.sprig.forge;

import dev.sprig.host.text.Worded;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A pull request. */
public record PullRequest(int number, String url, State state, String head, String base, Checks checks) {
    public enum State implements Worded {
        OPEN,
        DRAFT,
        MERGED,
        CLOSED
    }

    public enum Checks implements Worded {
        NONE,
        PASSING,
        FAILING,
        PENDING
    }

    static final String FIELDS = "number url state isDraft headRefOid baseRefName headRepositoryOwner { login }"
            + " commits(last: 1) { nodes { commit { statusCheckRollup { state } } } }";

    /** GitHub's answer to {@link #FIELDS}. */
    record Node(
            int number,
            String url,
            String state,
            boolean isDraft,
            String headRefOid,
            String baseRefName,
            @Nullable Owner headRepositoryOwner,
            @Nullable Commits commits) {
        record Owner(String login) {}

        record Commits(List<Last> nodes) {}

        record Last(@Nullable Tip commit) {}

        record Tip(@Nullable Rollup statusCheckRollup) {}

        record Rollup(String state) {}

        boolean isFrom(String owner) {
            return headRepositoryOwner != null && headRepositoryOwner.login.equalsIgnoreCase(owner);
        }

        PullRequest summary() {
            State standing = switch (state) {
                case "OPEN" -> isDraft ? State.DRAFT : State.OPEN;
                case "MERGED" -> State.MERGED;
                default -> State.CLOSED;
            };
            Checks checks = Optional.ofNullable(commits)
                    .flatMap(last -> last.nodes.stream().findFirst())
                    .map(Last::commit)
                    .map(Tip::statusCheckRollup)
                    .map(rollup -> switch (rollup.state) {
                        case "SUCCESS" -> Checks.PASSING;
                        case "FAILURE", "ERROR" -> Checks.FAILING;
                        default -> Checks.PENDING;
                    })
                    .orElse(Checks.NONE);
            return new PullRequest(number, url, standing, headRefOid, baseRefName, checks);
        }
    }

    public boolean isOpen() {
        return state == State.OPEN || state == State.DRAFT;
    }

    /** It proves nothing about commits that were made after it. */
    public boolean hasMerged(@Nullable String tip) {
        return state == State.MERGED && head.equals(tip);
    }
}
