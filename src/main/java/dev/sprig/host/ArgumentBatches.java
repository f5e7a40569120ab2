package dev.sprig.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Splits long lists of file names so that each command line stays under the system's limit. */
public final class ArgumentBatches {
    /** Half of the smallest limit on a supported system, which the environment shares. */
    private static final int MAX_BYTES = 120_000;

    /** Each argument also costs its terminator and a pointer. */
    private static final int OVERHEAD = 9;

    private ArgumentBatches() {}

    public static List<List<String>> batches(Collection<String> arguments) {
        List<List<String>> batches = new ArrayList<>();
        int size = MAX_BYTES;
        for (String argument : arguments) {
            int bytes = argument.getBytes(UTF_8).length + OVERHEAD;
            if (size + bytes > MAX_BYTES) {
                batches.add(new ArrayList<>());
                size = 0;
            }
            batches.get(batches.size() - 1).add(argument);
            size += bytes;
        }
        return batches;
    }
}
