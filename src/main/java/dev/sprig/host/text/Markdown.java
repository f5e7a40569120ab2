package dev.sprig.host.text;

/** Puts people's text into Markdown as text. */
public final class Markdown {
    private Markdown() {}

    /** On one line. */
    public static String text(String text) {
        StringBuilder escaped = new StringBuilder(text.length() + 8);
        boolean onlyDigits = true;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            boolean startsBlock = onlyDigits && (i == 0 ? "#+-=" : ".)").indexOf(c) >= 0;
            escaped.append(startsBlock || "\\`*_[]<>|~&$@".indexOf(c) >= 0 ? "\\" : "")
                    .append(Character.isISOControl(c) ? ' ' : c);
            onlyDigits &= Character.isDigit(c);
        }
        return escaped.toString();
    }

    /** A code span that holds any text, backticks too. */
    public static String code(String text) {
        String fence = "`";
        while (text.contains(fence)) {
            fence += "`";
        }
        String pad = fence.length() > 1 ? " " : "";
        return fence + pad + text + pad + fence;
    }
}
