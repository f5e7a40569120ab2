package dev.sprig.host;

/** Where the core tells of its progress. Results are returned, never reported. Implementations are thread-safe. */
public interface Reporter {
    void note(String message);

    void warn(String message);

    /** Shown only under {@code --verbose}. */
    void trace(String message);

    /** Names what is going on until the result is closed; shown if it takes long enough to notice. */
    Activity working(String what);

    /** Work in progress. */
    interface Activity extends AutoCloseable {
        @Override
        void close();
    }
}
