package dev.sprig.host.text;

import java.util.ArrayList;
import java.util.List;

/** Between argument lists and the text of a POSIX shell. */
public final class ShellWords {
    private ShellWords() {}

    /** A word that a shell reads back as exactly this text. */
    public static String quote(String word) {
        boolean plain = !word.isEmpty();
        for (int i = 0; plain && i < word.length(); i++) {
            char c = word.charAt(i);
            plain = Character.isLetterOrDigit(c) || "_-./:,+@%".indexOf(c) >= 0 || (c == '=' && i > 0);
        }
        return plain ? word : "'" + inQuotes(word) + "'";
    }

    /** Text to stand between single quotes. */
    public static String inQuotes(String text) {
        return text.replace("'", "'\\''");
    }

    public static String join(List<String> words) {
        List<String> quoted = new ArrayList<>();
        for (String word : words) {
            quoted.add(quote(word));
        }
        return String.join(" ", quoted);
    }
}
