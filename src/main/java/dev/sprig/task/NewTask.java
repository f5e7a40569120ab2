package dev.sprig.task;

import org.jspecify.annotations.Nullable;

/**
 * What the user asked {@code new} for.
 *
 * @param base null for the configured or default base
 * @param branch null for the configured branch name
 */
public record NewTask(
        TaskName name,
        @Nullable String base,
        @Nullable String branch,
        boolean detach,
        boolean carry,
        boolean fetch,
        @Nullable Source source) {
    Source.@Nullable Fork fork() {
        return source == null ? null : source.fork();
    }
}
