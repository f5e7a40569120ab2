package dev.sprig.config.secret;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Secrets that the text around them gives away. No match crosses a quote, so masked JSON is still JSON. */
final class SpelledSecrets {
    private static final String NAME = "(?<name>" + Secrets.SECRET_WORD + "[\\w-]{0,40})";
    private static final String QUOTE = "(?:\\\\?[\"'])?";
    private static final String WORD = "(?<value>[^\\s\"'`\\\\$,}=][^\\s\"'`\\\\]{3,})";
    private static final Pattern QUOTED = Pattern.compile(
            "(?i)" + NAME + "(?:=| = |\": ?)\\\\?([\"'])(?<value>[^\\s\"'\\\\$,}\\]:][^\"'\\\\\\n]{3,})\\\\?\\2");
    private static final Pattern ASSIGNED = Pattern.compile("(?i)" + NAME + "=" + QUOTE + WORD);
    private static final Pattern OPTION = Pattern.compile(
            "(?i)(?<name>" + Secrets.SECRET_OPTION + ")(?: +|\", ?(?=\"(?![^\"]*\":)))" + QUOTE + "(?!-)" + WORD);
    private static final Pattern HEADER = Pattern.compile(
            "(?i)(?<name>\\bbearer|authorization: (?:basic|token)|\\b(?:x-[\\w-]{0,30}|private-)(?:key|token):) "
                    + WORD);
    private static final Pattern LOGIN = Pattern.compile(
            "(?<name>://)(?:[^\\s/:@\"]{0,100}:|(?=[\\w-]{20,}@))(?<value>[^\\s/\"\\\\$][^\\s/\"\\\\]{0,500})@");

    private SpelledSecrets() {}

    public static String mask(String text) {
        return replace(text, match -> match.end("value"));
    }

    /**
     * Masks only a single word that cannot be a command, a file or code, and whose variable the text does not expand.
     */
    static String maskInert(String text, Predicate<String> isProgram) {
        return replace(text, match -> {
            String word = match.group("value").split("[;&|)]", 2)[0];
            boolean inert = word.matches("[\\w+=%!@.-]{4,}")
                    && !word.matches("[a-z]{1,7}|.*\\.\\w{1,4}")
                    && !isProgram.test(word);
            return inert && !isUsed(text, match.group("name")) ? match.start("value") + word.length() : -1;
        });
    }

    /** {@code ending} is the variable's name from its telling word on. */
    private static boolean isUsed(String text, String ending) {
        return ending.matches("(?i)[\\w-]*(cmd|command|helper|program|script|file|path|dir)")
                || Pattern.compile("\\$\\{?\\w{0,100}" + Pattern.quote(ending))
                        .matcher(text)
                        .find();
    }

    /** {@code end} says where the mask ends, or is negative for none. */
    private static String replace(String text, ToIntFunction<Matcher> end) {
        String masked = text;
        for (Pattern pattern : List.of(LOGIN, QUOTED, ASSIGNED, OPTION, HEADER)) {
            StringBuilder result = new StringBuilder();
            int copied = 0;
            for (Matcher match = pattern.matcher(masked); match.find(); ) {
                int stop = end.applyAsInt(match);
                if (stop >= 0) {
                    result.append(masked, copied, match.start("value")).append(Secrets.MASK);
                    copied = stop;
                }
            }
            masked = result.append(masked, copied, masked.length()).toString();
        }
        return masked;
    }
}
