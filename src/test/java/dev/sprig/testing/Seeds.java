package dev.sprig.testing;

import java.util.stream.LongStream;

/** The seeds of a random test. */
public final class Seeds {
    private Seeds() {}

    /** The first {@code few}, or {@code many} in the Maven profile {@code slow}. */
    public static LongStream of(int few, int many) {
        return LongStream.range(0, Boolean.getBoolean("test.slow") ? many : few);
    }
}
