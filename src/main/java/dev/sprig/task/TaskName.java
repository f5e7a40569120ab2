package dev.sprig.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprig.host.error.SprigException;
import java.text.Normalizer;
import java.util.Locale;

/** A task's name, and its slug: the form that is safe as a folder, file or container name. */
public record TaskName(String name, String slug) {
    private static final int SENTENCE_BYTES = 48;
    private static final int SLUG_BYTES = 120;

    /** A sentence becomes a slug; a single word, with or without slashes, stays as typed. */
    public static TaskName parse(String typed) {
        String text = typed.strip();
        boolean sentence = text.codePoints().anyMatch(Character::isWhitespace);
        String slug = sentence ? shortened(slugOf(text), SENTENCE_BYTES) : slugOf(text);
        if (slug.isEmpty()) {
            throw SprigException.usage(
                    "bad-name", "'" + typed + "' cannot name a task", "Use a name with a letter or digit in it.");
        }
        if (!sentence && (text.startsWith("-") || text.startsWith("#") || text.contains(":"))) {
            throw SprigException.usage("bad-name", "'" + typed + "' cannot name a task", "Try '" + slug + "'.");
        }
        return new TaskName(sentence ? slug : text, slug);
    }

    /** Lower-case letters, digits and underscores of any script, with one dash for each run of anything else. */
    public static String slugOf(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        if (lower.length() != lower.getBytes(UTF_8).length) {
            lower = Normalizer.normalize(lower, Normalizer.Form.NFC);
        }
        StringBuilder slug = new StringBuilder();
        boolean gap = false;
        for (int i = 0; i < lower.length(); i += Character.charCount(lower.codePointAt(i))) {
            int c = lower.codePointAt(i);
            int type = Character.getType(c);
            boolean mark = type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
            if (Character.isLetterOrDigit(c) || c == '_' || (mark && !gap && !slug.isEmpty())) {
                slug.append(gap && !slug.isEmpty() ? "-" : "").appendCodePoint(c);
                gap = false;
            } else if (c != '\'' && c != '’') {
                gap = true;
            }
        }
        return shortened(slug.toString(), SLUG_BYTES);
    }

    /** Cuts at the end of a word where there is one. */
    private static String shortened(String slug, int maxBytes) {
        int end = Math.min(slug.length(), maxBytes);
        while (slug.substring(0, end).getBytes(UTF_8).length > maxBytes
                || (end < slug.length() && Character.isLowSurrogate(slug.charAt(end)))) {
            end--;
        }
        int dash = slug.lastIndexOf('-', end);
        return end == slug.length() ? slug : slug.substring(0, dash > 0 ? dash : end);
    }
}
