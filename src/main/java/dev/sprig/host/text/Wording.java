package dev.sprig.host.text;

import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Small pieces of English for messages. */
public final class Wording {
    private static final int LISTED = 5;

    private Wording() {}

    /** "1 file", "2 files". */
    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** The first few items, and how many more there are. */
    public static String some(Collection<String> items) {
        // A line break in a name would let it pass for a line of sprig's.
        List<String> all = items.stream().map(item -> item.replace("\n", "\\n")).toList();
        return all.size() <= LISTED
                ? String.join(", ", all)
                : String.join(", ", all.subList(0, LISTED)) + " and " + (all.size() - LISTED) + " more";
    }

    /** "40 ms", "2.5 s", "3 min", "5 h", "12 days". */
    public static String time(Duration time) {
        if (time.toMillis() < 1000) {
            return time.toMillis() + " ms";
        } else if (time.toSeconds() < 100) {
            return time.toSeconds() + "." + time.toMillisPart() / 100 + " s";
        } else if (time.toMinutes() < 100) {
            return time.toMinutes() + " min";
        }
        return time.toHours() < 48 ? time.toHours() + " h" : time.toDays() + " days";
    }

    /** "12 B", "3 KB", "1.5 MB". */
    public static String size(long bytes) {
        int unit = Math.min(3, (63 - Long.numberOfLeadingZeros(bytes | 1)) / 10);
        long tenths = (bytes * 10) >> (10 * unit);
        return tenths / 10 + (tenths % 10 == 0 || tenths >= 100 ? "" : "." + tenths % 10) + " "
                + List.of("B", "KB", "MB", "GB").get(unit);
    }

    /** Roughly: "5s", "3m", "2h", "12d". */
    public static String age(Duration time) {
        long seconds = Math.max(0, time.toSeconds());
        if (seconds < 3600) {
            return seconds < 60 ? seconds + "s" : seconds / 60 + "m";
        }
        return time.toHours() < 48 ? time.toHours() + "h" : time.plusHours(12).toDays() + "d";
    }

    /** Names a character of a line that looks like another or like none, as they come from web pages and word processors. */
    public static Optional<String> lookalike(String line) {
        return line.chars()
                .filter(c -> (c > 127 && Character.isSpaceChar(c))
                        || (c >= '‘' && c <= '”')
                        || Character.getType(c) == Character.FORMAT
                        || (Character.isISOControl(c) && c != '\t'))
                .mapToObj(c -> String.format(
                        "%s (U+%04X)",
                        Character.isSpaceChar(c)
                                ? "a no-break or other special space"
                                : c >= '‘' && c <= '”' ? "a curly quote" : "an invisible character",
                        c))
                .findFirst();
    }

    /** The candidate that takes the fewest edits to reach from a mistyped word. */
    public static Optional<String> nearest(String typed, Collection<String> candidates) {
        return candidates.stream().min(Comparator.comparingInt(candidate -> distance(typed, candidate)));
    }

    /** Like {@link #nearest}, if it is near enough to be what was meant. */
    public static Optional<String> likely(String typed, Collection<String> candidates) {
        return nearest(typed, candidates).filter(candidate -> distance(typed, candidate) <= 1 + typed.length() / 4);
    }

    /** Edit distance, in which swapped neighbours count once and case not at all. */
    private static int distance(String typed, String candidate) {
        String a = typed.substring(0, Math.min(typed.length(), 100)).toLowerCase(Locale.ROOT);
        String b = candidate.toLowerCase(Locale.ROOT);
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
