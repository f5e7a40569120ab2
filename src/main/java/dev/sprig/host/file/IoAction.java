package dev.sprig.host.file;

import java.io.IOException;

/** Work on files that has no result. */
public interface IoAction {
    void run() throws IOException;
}
