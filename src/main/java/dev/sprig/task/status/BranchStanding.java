package dev.sprig.task.status;

import dev.sprig.git.merge.Comparison;
import dev.sprig.git.merge.Landing;
import dev.sprig.host.text.Worded;

/** How far a branch has come against its own base. */
public record BranchStanding(Landing merged, Comparison comparison) {
    /** As in {@code list --json}. */
    public enum State implements Worded {
        MAIN,
        FRESH,
        ACTIVE,
        MERGED,
        MISSING
    }

    public boolean isMerged() {
        return merged != Landing.NONE;
    }

    /** Whether the base lacks any of its work. */
    public boolean hasUnmergedWork() {
        return !isMerged() && comparison.ahead() > 0;
    }
}
