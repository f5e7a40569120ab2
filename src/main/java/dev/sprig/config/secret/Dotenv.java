package dev.sprig.config.secret;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text of a dotenv file. Setting a value changes that value and nothing else. */
public record Dotenv(String text) {
    private static final Pattern ASSIGNMENT =
            Pattern.compile("[ \\t]*(?:export[ \\t]+)?([A-Za-z_][A-Za-z0-9_.-]*)[ \\t]*=[ \\t]*");
    private static final char BARE = 0;

    /** A value, and where it stands in the text with its quotes. */
    private record Assignment(String name, String value, int start, int end, char quote) {}

    /** The values by name; of two with one name, the later. */
    public Map<String, String> values() {
        Map<String, String> values = new LinkedHashMap<>();
        assignments().forEach(assignment -> values.put(assignment.name(), assignment.value()));
        return values;
    }

    /** Sets every assignment of the name, or appends one. */
    public Dotenv with(String name, String value) {
        StringBuilder edited = new StringBuilder(text);
        List<Assignment> found = new ArrayList<>(assignments());
        found.removeIf(assignment -> !assignment.name().equals(name));
        Collections.reverse(found);
        for (Assignment old : found) {
            if (!old.value().equals(value)) {
                String gap = text.startsWith("#", old.end()) ? " " : "";
                edited.replace(old.start(), old.end(), spell(value, old.quote()) + gap);
            }
        }
        if (found.isEmpty()) {
            String lineEnd = text.contains("\r\n") ? "\r\n" : text.contains("\r") && !text.contains("\n") ? "\r" : "\n";
            boolean open = !text.isEmpty() && !text.endsWith("\n") && !text.endsWith("\r");
            edited.append(open ? lineEnd : "").append(name + "=" + spell(value, BARE) + lineEnd);
        }
        return new Dotenv(edited.toString());
    }

    /** Keeps the old quotes if they can hold the value. Single quotes mean the same to every dotenv reader. */
    private static String spell(String value, char quote) {
        if (quote == BARE && value.matches("[\\p{L}\\p{N}_./:@%+,=-]*")) {
            return value;
        } else if (quote == '"' && value.matches("[^\"\\\\$`\\r\\n]*")) {
            return '"' + value + '"';
        } else if (value.matches("[^'\\r\\n]*")) {
            return "'" + value + "'";
        }
        return '"'
                + value.replaceAll("[\\\\\"$`]", "\\\\$0").replace("\n", "\\n").replace("\r", "\\r")
                + '"';
    }

    private List<Assignment> assignments() {
        List<Assignment> assignments = new ArrayList<>();
        Matcher head = ASSIGNMENT.matcher(text);
        for (int position = 0; position < text.length(); position = lineEnd(position) + 1) {
            if (head.region(position, text.length()).lookingAt()) {
                Assignment assignment = value(head.group(1), head.end());
                assignments.add(assignment);
                position = assignment.end();
            }
        }
        return assignments;
    }

    private Assignment value(String name, int start) {
        char quote = start < text.length() ? text.charAt(start) : BARE;
        if (quote == '"' || quote == '\'' || quote == '`') {
            StringBuilder value = new StringBuilder();
            for (int i = start + 1; i < text.length(); i++) {
                char c = text.charAt(i);
                if (c == quote) {
                    return new Assignment(name, value.toString(), start, i + 1, quote);
                } else if (c == '\\' && quote == '"' && i + 1 < text.length()) {
                    char escaped = text.charAt(++i);
                    value.append(
                            escaped == 'n'
                                    ? "\n"
                                    : escaped == 'r'
                                            ? "\r"
                                            : "\\\"$`".indexOf(escaped) >= 0 ? "" + escaped : "\\" + escaped);
                } else {
                    value.append(c);
                }
            }
        }
        int end = start;
        int limit = lineEnd(start);
        while (end < limit && !(text.charAt(end) == '#' && Character.isWhitespace(text.charAt(end - 1)))) {
            end++;
        }
        String value = text.substring(start, end).stripTrailing();
        return new Assignment(name, value, start, start + value.length(), BARE);
    }

    private int lineEnd(int from) {
        int end = from;
        while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
            end++;
        }
        return end;
    }
}
