package dev.sprig.host;

import java.nio.file.Path;
import java.util.Map;

/** Where the core tells of its progress. Results are returned, never reported. Implementations are thread-safe. */
public interface Reporter {
    void note(String message);

    void warn(String message);

    /** Shown only under {@code --verbose}. */
    void trace(String message);

    /** Names what is going on until the result is closed; shown if it takes long enough to notice. */
    Activity working(String what);

    /** Shows no progress until the result is closed, because a child may use the terminal. */
    Activity pause();

    /** Names where secrets may be, so that they are not shown: a checkout's env files, and configured variables. */
    void conceal(Path checkout, Map<String, String> variables);

    /** Whether somebody is there to answer. */
    boolean canAsk();

    /** Asks a question to which anything but yes means no. */
    boolean confirm(String question, Cancellation cancellation);

    /** Work in progress. */
    interface Activity extends AutoCloseable {
        @Override
        void close();
    }
}
