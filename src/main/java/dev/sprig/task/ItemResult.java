package dev.sprig.task;

import dev.sprig.host.Host;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.IoSupplier;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * How one of several things went, where a failure of one does not stop the others.
 *
 * @param result one word for scripts
 * @param detail words that follow the name in a sentence
 */
public record ItemResult(
        String name, String result, String detail, @Nullable SprigException failure) {
    public ItemResult(String name, String result, String detail) {
        this(name, result, detail, null);
    }

    /** Turns a failure into a value. A signal still ends everything. */
    public static ItemResult of(Host host, String name, IoSupplier<ItemResult> work) {
        try {
            return work.run();
        } catch (IOException | RuntimeException e) {
            host.cancellation().check();
            SprigException failure = SprigException.of(e);
            String result = failure.code().equals("conflict")
                    ? "conflict"
                    : failure.kind() == SprigException.Kind.REFUSED ? "blocked" : "failed";
            return new ItemResult(name, result, failure.getMessage(), failure);
        }
    }
}
