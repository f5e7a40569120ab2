package dev.sprig.config;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times and sizes as people write them. */
public final class Quantity {
    private static final Map<String, Long> MILLIS = Map.of(
            "ms",
            1L,
            "",
            1000L,
            "s",
            1000L,
            "m",
            60_000L,
            "min",
            60_000L,
            "h",
            3_600_000L,
            "d",
            86_400_000L,
            "w",
            604_800_000L);
    private static final Map<String, Long> BYTES = Map.of(
            "", 1L, "b", 1L, "k", 1L << 10, "kb", 1L << 10, "m", 1L << 20, "mb", 1L << 20, "g", 1L << 30, "gb",
            1L << 30);

    private Quantity() {}

    /** "500ms", "90s", "5m", "2h", "30d"; a bare number is seconds. */
    public static Optional<Duration> duration(String text) {
        return scaled(text, MILLIS).map(Duration::ofMillis);
    }

    /** "500KB", "1.5MB"; a bare number is bytes. */
    public static Optional<Long> bytes(String text) {
        return scaled(text, BYTES);
    }

    private static Optional<Long> scaled(String text, Map<String, Long> units) {
        Matcher parts = Pattern.compile("(\\d{1,12}(?:\\.\\d+)?) ?([a-z]*)")
                .matcher(text.strip().toLowerCase(Locale.ROOT));
        Long unit = parts.matches() ? units.get(parts.group(2)) : null;
        return unit == null ? Optional.empty() : Optional.of(Math.round(Double.parseDouble(parts.group(1)) * unit));
    }
}
