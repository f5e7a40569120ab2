package dev.sprig.repos.doctor;

import static java.util.Objects.requireNonNull;

import dev.sprig.host.Host;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.IoAction;
import dev.sprig.task.ItemResult;
import dev.sprig.task.ItemResult.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * What {@code doctor} found.
 *
 * @param fix null unless it can be put right without risk to anybody's work
 */
public record Diagnosis(
        String check,
        Level level,
        String message,
        String remedy,
        @Nullable IoAction fix) {
    /** A note is something that sprig works without. */
    public enum Level {
        OK,
        NOTE,
        PROBLEM,
        FIXED
    }

    public static Diagnosis ok(String check, String message) {
        return new Diagnosis(check, Level.OK, message, "", null);
    }

    public static Diagnosis note(String check, String message, String remedy) {
        return new Diagnosis(check, Level.NOTE, message, remedy, null);
    }

    public static Diagnosis problem(String check, String message, String remedy) {
        return new Diagnosis(check, Level.PROBLEM, message, remedy, null);
    }

    static Diagnosis fixable(String check, String message, String what, IoAction fix) {
        return new Diagnosis(check, Level.PROBLEM, message, "`sprig doctor --fix` will " + what + ".", fix);
    }

    Diagnosis fixed(Host host) {
        if (fix == null) {
            return this;
        }
        ItemResult attempt = ItemResult.of(host, check, () -> {
            requireNonNull(fix).run();
            return new ItemResult(check, Outcome.UNCHANGED, "");
        });
        SprigException failure = attempt.failure();
        return failure == null
                ? new Diagnosis(check, Level.FIXED, message, "", null)
                : problem(check, message + ", and that could not be fixed: " + failure.getMessage(), failure.hint());
    }
}
