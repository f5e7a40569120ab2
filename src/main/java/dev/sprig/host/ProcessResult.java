package dev.sprig.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;

/** How a child process ended, with whatever output was captured. */
@SuppressWarnings("ArrayRecordComponent") // Output can be large and is never compared.
public record ProcessResult(int status, byte[] stdout, String stderr, boolean timedOut) {
    public boolean ok() {
        return status == 0 && !timedOut;
    }

    public String text() {
        return new String(stdout, UTF_8);
    }

    /** The output without its final line end. */
    public String line() {
        String text = text();
        return text.endsWith("\n") ? text.substring(0, text.length() - 1) : text;
    }

    public List<String> lines() {
        return split('\n');
    }

    /** The NUL-terminated fields of {@code -z} output. */
    public List<String> fields() {
        return split('\0');
    }

    private List<String> split(char terminator) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        for (int i = 0; i <= stdout.length; i++) {
            if (i == stdout.length ? start < i : stdout[i] == terminator) {
                parts.add(new String(stdout, start, i - start, UTF_8));
                start = i + 1;
            }
        }
        return parts;
    }
}
