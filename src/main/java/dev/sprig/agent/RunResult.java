package dev.sprig.agent;

import dev.sprig.git.Commit;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a headless run ended.
 *
 * @param error why it failed, or null if it did not
 * @param commits those made during the run
 * @param files those changed during the run, committed or not
 * @param uncommitted all that are uncommitted now
 */
public record RunResult(
        String message,
        @Nullable String error,
        @Nullable String session,
        Duration time,
        List<Commit> commits,
        List<String> files,
        List<String> uncommitted,
        Path log) {}
