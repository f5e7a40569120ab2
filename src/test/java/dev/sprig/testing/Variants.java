package dev.sprig.testing;

import java.util.stream.Stream;

/** The variants of a costly scenario. */
public final class Variants {
    private Variants() {}

    /** The first {@code few}, or all of them in the Maven profile {@code slow}. */
    @SafeVarargs
    public static <T> Stream<T> of(int few, T... all) {
        return Seeds.of(few, all.length).mapToObj(index -> all[(int) index]);
    }
}
