package dev.sprig.host.file;

import java.io.IOException;

/** Work on files that has a result. */
public interface IoSupplier<T> {
    T run() throws IOException;
}
