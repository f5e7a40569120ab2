package dev.sprig.host.file;

import java.io.IOException;
import java.io.UncheckedIOException;

/** Work on files that has a result. */
public interface IoSupplier<T> {
    T run() throws IOException;

    static <T> T unchecked(IoSupplier<T> work) {
        try {
            return work.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
