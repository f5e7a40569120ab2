package dev.sprig.ship.release;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A semantic version, as a tag spells it.
 *
 * @param prefix "v" or nothing
 * @param pre the part after the dash, or nothing
 * @param build from the plus sign on, or nothing
 */
public record Version(String prefix, int major, int minor, int patch, String pre, String build)
        implements Comparable<Version> {
    /** How much has changed, the most first. */
    public enum Step {
        MAJOR,
        MINOR,
        PATCH
    }

    static final Version NONE = new Version("v", 0, 0, 0, "", "");

    private static final String NUMBER = "(0|[1-9]\\d{0,8})";
    private static final String WORDS = "[0-9A-Za-z-]+(?:\\.[0-9A-Za-z-]+)*";
    private static final Pattern FORM = Pattern.compile(
            "(v?)" + NUMBER + "\\." + NUMBER + "\\." + NUMBER + "(?:-(" + WORDS + "))?(\\+" + WORDS + ")?");

    public static Optional<Version> parse(String text) {
        Matcher parts = FORM.matcher(text);
        return !parts.matches()
                ? Optional.empty()
                : Optional.of(new Version(
                        parts.group(1),
                        Integer.parseInt(parts.group(2)),
                        Integer.parseInt(parts.group(3)),
                        Integer.parseInt(parts.group(4)),
                        requireNonNullElse(parts.group(5), ""),
                        requireNonNullElse(parts.group(6), "")));
    }

    /** The tags that are versions, the highest first. */
    static List<Version> among(List<String> tags) {
        return tags.stream()
                .flatMap(name -> parse(name).stream())
                .sorted(Comparator.reverseOrder())
                .toList();
    }

    /** A pre-release becomes the release that it was for, if that is a large enough step. */
    Version next(Step step) {
        boolean ahead = !pre.isEmpty();
        return switch (step) {
            case MAJOR -> new Version(prefix, major + (ahead && minor == 0 && patch == 0 ? 0 : 1), 0, 0, "", "");
            case MINOR -> new Version(prefix, major, minor + (ahead && patch == 0 ? 0 : 1), 0, "", "");
            case PATCH -> new Version(prefix, major, minor, patch + (ahead ? 0 : 1), "", "");
        };
    }

    Version withPre(String other) {
        return new Version(prefix, major, minor, patch, other, build);
    }

    Version withPrefix(String other) {
        return new Version(other, major, minor, patch, pre, build);
    }

    @Override
    public int compareTo(Version other) {
        int order = Arrays.compare(new int[] {major, minor, patch}, new int[] {other.major, other.minor, other.patch});
        if (order != 0 || pre.isEmpty() || other.pre.isEmpty()) {
            return order != 0 ? order : Boolean.compare(pre.isEmpty(), other.pre.isEmpty());
        }
        // Numbers come before words, and go by their size.
        return Arrays.compare(
                pre.split("\\."),
                other.pre.split("\\."),
                Comparator.<String>comparingInt(word -> word.matches("\\d+") ? word.length() : Integer.MAX_VALUE)
                        .thenComparing(Comparator.naturalOrder()));
    }

    public String tag() {
        return prefix + major + "." + minor + "." + patch + (pre.isEmpty() ? "" : "-" + pre) + build;
    }
}
