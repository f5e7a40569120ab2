package dev.sprig.host.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;

/** Reads lines from a stream of any size. One that is longer than the limit arrives in pieces. */
public final class Lines {
    /** Gets each line without its end. */
    public interface Sink {
        void accept(String line) throws IOException;
    }

    private static final int LONGEST = 2 << 20;

    private final byte[] buffer = new byte[1 << 14];
    private final ByteArrayOutputStream pending = new ByteArrayOutputStream();
    private final Sink sink;

    private final char end;

    public Lines(char end, Sink sink) {
        this.end = end;
        this.sink = sink;
    }

    public static void read(InputStream in, Sink sink) throws IOException {
        read(in, '\n', sink);
    }

    public static void read(InputStream in, char end, Sink sink) throws IOException {
        Lines lines = new Lines(end, sink);
        lines.drain(in);
        lines.finish();
    }

    /** Reads to the present end, and keeps a line that is not finished for the next call. */
    public void drain(InputStream in) throws IOException {
        for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
            int start = 0;
            for (int i = 0; i < count; i++) {
                if (buffer[i] == end) {
                    pending.write(buffer, start, i - start);
                    emit();
                    start = i + 1;
                }
            }
            pending.write(buffer, start, count - start);
            // Where it can, it cuts after a whole character.
            if (pending.size() > (buffer[count - 1] >= 0 ? LONGEST : 2 * LONGEST)) {
                emit();
            }
        }
    }

    public void finish() throws IOException {
        if (pending.size() > 0) {
            emit();
        }
    }

    private void emit() throws IOException {
        String line = pending.toString(UTF_8);
        pending.reset();
        sink.accept(line.endsWith("\r") ? line.substring(0, line.length() - 1) : line);
    }
}
