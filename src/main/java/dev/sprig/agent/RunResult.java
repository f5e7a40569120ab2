package dev.sprig.agent;

import dev.sprig.git.Commit;
import dev.sprig.host.error.SprigException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a headless run did. Its state, time and usage are in the task's record.
 *
 * @param failure null if it succeeded
 * @param rounds how often the agent was started
 * @param commits those made during the run
 * @param files those changed during the run, committed or not
 * @param uncommitted all that are uncommitted now
 */
public record RunResult(
        String message,
        @Nullable SprigException failure,
        int rounds,
        List<Commit> commits,
        List<String> files,
        List<String> uncommitted,
        Path log) {
    public boolean changedNothing() {
        return commits.isEmpty() && files.isEmpty();
    }
}
