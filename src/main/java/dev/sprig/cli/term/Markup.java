package dev.sprig.cli.term;

import java.util.concurrent.ThreadLocalRandom;

/**
 * What sprig itself asks of the {@link Printer}, within a text. It stands between two marks, which are random for each
 * run and never printed, so no other text can ask the same.
 */
public final class Markup {
    static final String MARK =
            "\0" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + "\0";
    static final char CONTROL = 'c';
    static final char REVIEW = 'r';

    public static final String LINE_START = MARK + CONTROL + "\r" + MARK;

    private Markup() {}

    /** Control sequences for the terminal, each without its {@code ESC [}. */
    public static String control(String... sequences) {
        return MARK + CONTROL + "[" + String.join("[", sequences) + MARK;
    }

    /** Text that the user decides on, in which no mask may hide what would run. */
    public static String forReview(String text) {
        return MARK + REVIEW + OutputFilter.spell(text) + MARK;
    }
}
