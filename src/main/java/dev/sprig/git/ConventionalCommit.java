package dev.sprig.git;

import java.util.List;
import java.util.Optional;

/** A commit message of the form {@code type(scope)!: subject}; see conventionalcommits.org. */
public record ConventionalCommit(String type, String scope, boolean breaking, String subject) {
    public static final List<String> TYPES =
            List.of("feat", "fix", "perf", "refactor", "docs", "test", "build", "ci", "style", "chore", "revert");

    /** Empty if the first line is not of that form. Written by hand because release notes parse thousands. */
    public static Optional<ConventionalCommit> parse(String message) {
        int lineEnd = message.indexOf('\n');
        String line = lineEnd < 0 ? message : message.substring(0, lineEnd);
        int typeEnd = 0;
        while (typeEnd < line.length() && Character.isLetter(line.charAt(typeEnd))) {
            typeEnd++;
        }
        int scopeEnd = line.startsWith("(", typeEnd) ? line.indexOf(')', typeEnd) + 1 : typeEnd;
        boolean marked = line.startsWith("!", scopeEnd);
        int colon = scopeEnd + (marked ? 1 : 0);
        if (typeEnd == 0
                || scopeEnd < typeEnd
                || scopeEnd == typeEnd + 2
                || !line.startsWith(": ", colon)
                || line.substring(colon + 2).isBlank()) {
            return Optional.empty();
        }
        String scope = scopeEnd == typeEnd ? "" : line.substring(typeEnd + 1, scopeEnd - 1);
        return Optional.of(new ConventionalCommit(
                line.substring(0, typeEnd),
                scope,
                marked || !breakingNote(message).isEmpty(),
                line.substring(colon + 2).strip()));
    }

    /** The paragraph after {@code BREAKING CHANGE:}, or nothing. */
    public static String breakingNote(String message) {
        int start = message.indexOf("\nBREAKING");
        if (start < 0 || !(message.startsWith(" CHANGE:", start + 9) || message.startsWith("-CHANGE:", start + 9))) {
            return "";
        }
        return message.substring(start + 17).strip().split("\n\n|\n(?=[\\w-]+: )", 2)[0];
    }

    public String header() {
        return type + (scope.isEmpty() ? "" : "(" + scope + ")") + (breaking ? "!" : "") + ": " + subject;
    }
}
