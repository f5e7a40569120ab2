package dev.sprig.agent;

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
}
