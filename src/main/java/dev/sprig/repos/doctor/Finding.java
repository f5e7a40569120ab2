package dev.sprig.repos.doctor;

import static java.util.Objects.requireNonNull;

import dev.sprig.host.Host;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.IoAction;
import dev.sprig.task.Attempt;
import org.jspecify.annotations.Nullable;

/**
 * What {@code doctor} found.
 *
 * @param fix null unless it can be put right without risk to anybody's work
 */
public record Finding(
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

    public static Finding ok(String check, String message) {
        return new Finding(check, Level.OK, message, "", null);
    }

    public static Finding note(String check, String message, String remedy) {
        return new Finding(check, Level.NOTE, message, remedy, null);
    }

    public static Finding problem(String check, String message, String remedy) {
        return new Finding(check, Level.PROBLEM, message, remedy, null);
    }

    static Finding fixable(String check, String message, String what, IoAction fix) {
        return new Finding(check, Level.PROBLEM, message, "`sprig doctor --fix` will " + what + ".", fix);
    }

    Finding fixed(Host host) {
        if (fix == null) {
            return this;
        }
        Attempt attempt = Attempt.of(host, check, () -> {
            requireNonNull(fix).run();
            return new Attempt(check, "", "");
        });
        SprigException failure = attempt.failure();
        return failure == null
                ? new Finding(check, Level.FIXED, message, "", null)
                : problem(check, message + ", and that could not be fixed: " + failure.getMessage(), failure.hint());
    }
}
