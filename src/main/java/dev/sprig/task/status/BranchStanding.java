package dev.sprig.task.status;

import dev.sprig.git.merge.Comparison;
import java.util.Locale;

/**
 * How far a branch has come against its own base.
 *
 * @param merged "ancestor", "rebase" or "squash"; empty if it is not merged
 */
public record BranchStanding(String merged, Comparison comparison) {
    /** As in {@code list --json}. */
    public enum State {
        MAIN,
        FRESH,
        ACTIVE,
        MERGED,
        MISSING;

        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public boolean isMerged() {
        return !merged.isEmpty();
    }

    /** Whether the base lacks any of its work. */
    public boolean hasUnmergedWork() {
        return !isMerged() && comparison.ahead() > 0;
    }
}
