package dev.sprig.cli.command;

import dev.sprig.host.error.SprigException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a command prints, and its exit status.
 *
 * @param json a record that is mapped only for {@code --json}; null if the command has no such form
 * @param error a failure that has been shown already, and that the JSON names too
 */
public record Result(
        @Nullable Object json,
        String text,
        int status,
        boolean exact,
        @Nullable SprigException error) {
    record Planned(boolean dryRun, List<String> steps) {}

    public static Result of(@Nullable Object json, String text) {
        return new Result(json, text, 0, false, null);
    }

    public static Result printed(int status) {
        return of(null, "").withStatus(status);
    }

    /** What {@code --dry-run} shows. */
    public static Result planned(List<String> steps) {
        return of(
                new Planned(true, steps),
                steps.isEmpty() ? "Nothing to do." : "Would:\n  " + String.join("\n  ", steps));
    }

    /** Marks the text as one that scripts read, which a pipe gets unmasked and byte for byte. */
    public Result forScripts() {
        return new Result(json, text, status, true, error);
    }

    public Result withStatus(int other) {
        return new Result(json, text, other, exact, error);
    }

    public Result failedIf(boolean failed) {
        return failed ? withStatus(1) : this;
    }
}
