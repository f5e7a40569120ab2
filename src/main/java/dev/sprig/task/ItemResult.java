package dev.sprig.task;

import dev.sprig.host.Host;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.IoSupplier;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * How one of several things went, where a failure of one does not stop the others.
 *
 *
 * @param detail words that follow the name in a sentence
 */
public record ItemResult(
        String name,
        Outcome result,
        String detail,
        @Nullable SprigException failure) {
    /** One word for scripts. */
    public enum Outcome {
        CREATED,
        UPDATED,
        UNCHANGED,
        SKIPPED,
        REMOVED,
        MERGED,
        PUSHED,
        OPENED,
        CONFLICT,
        BLOCKED,
        FAILED
    }

    public ItemResult(String name, Outcome result, String detail) {
        this(name, result, detail, null);
    }

    /** Turns a failure into a value. A signal still ends everything. */
    public static ItemResult of(Host host, String name, IoSupplier<ItemResult> work) {
        try {
            return work.run();
        } catch (IOException | RuntimeException e) {
            host.cancellation().check();
            SprigException failure = SprigException.of(e);
            Outcome result = failure.code().equals("conflict")
                    ? Outcome.CONFLICT
                    : failure.kind() == SprigException.Kind.REFUSED ? Outcome.BLOCKED : Outcome.FAILED;
            return new ItemResult(name, result, failure.getMessage(), failure);
        }
    }
}
