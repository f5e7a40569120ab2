package dev.sprig.host.text;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An enum that JSON and output name in lower case, with dashes. A constant called {@code NONE} is the empty word. */
public interface Worded {
    String name();

    static <T extends Worded> @Nullable T named(T[] constants, String key) {
        for (T constant : constants) {
            if (constant.key().equals(key)) {
                return constant;
            }
        }
        return null;
    }

    default String key() {
        return name().equals("NONE") ? "" : name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
