package dev.sprig.git.merge;

import dev.sprig.host.text.Records;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a commit stands to a base.
 *
 * @param ahead its commits that the base lacks
 * @param fork where its own changes begin; null if the two share no history
 * @param conflicts the files in which merging it would conflict
 * @param absorbed whether the base has its changes under other commits
 * @param subject of the commit itself, as is {@code time}, in seconds since the epoch
 */
public record Comparison(
        int ahead,
        int behind,
        @Nullable String fork,
        int added,
        int removed,
        List<String> conflicts,
        Landing absorbed,
        String subject,
        long time) {
    /** For a branch with no commit. */
    public static final Comparison NONE = new Comparison(0, 0, null, 0, 0, List.of(), Landing.NONE, "", 0);

    public Comparison {
        fork = Records.orNull(fork);
    }

    public LineCount.Total lines() {
        return new LineCount.Total(added, removed);
    }

    public boolean isAbsorbed() {
        return absorbed != Landing.NONE;
    }
}
