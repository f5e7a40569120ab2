package dev.sprig.host.text;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Between argument lists and the text of a POSIX shell. */
public final class ShellWords {
    /** An escaped character, text in single quotes or a comment; else, as group 1, text in double quotes. */
    private static final String QUOTED = "(?s)\\\\.|'[^']*+'|(?<![^\\s;])#[^\\n]*+|(\"(?:[^\"\\\\]++|\\\\.)*+\")";

    private static final String QUOTES_MAY_RUN = "\\b(eval|trap|alias)\\b|<<|\\$'|\\$\\(|`";
    private static final String ARGUMENTS =
            "\\$\\{?!?[@*#1-9]|\\bfor\\s+\\w+\\s*(;|\\n|do\\b)|\\bgetopts\\b|(^|[;&|\\n])\\s*(\\.|source)\\s";

    private ShellWords() {}

    /** Whether a script can see its arguments. Where its quoting is beyond simple reading, a mention counts. */
    public static boolean readsArguments(String script) {
        Pattern arguments = Pattern.compile(ARGUMENTS);
        return arguments.matcher(script).find()
                && (Pattern.compile(QUOTES_MAY_RUN).matcher(script).find()
                        || arguments.matcher(script.replaceAll(QUOTED, "$1")).find());
    }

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
