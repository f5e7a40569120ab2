package dev.sprig.git;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A commit message of the form {@code type(scope)!: subject}; see conventionalcommits.org. */
public record ConventionalCommit(String type, String scope, boolean breaking, String subject) {
    public static final List<String> TYPES =
            List.of("feat", "fix", "perf", "refactor", "docs", "test", "build", "ci", "style", "chore", "revert");

    private static final Pattern HEADER = Pattern.compile("(\\p{L}+)(?:\\(([^)\\n]+)\\))?(!)?: ([^\\n]*)");
    private static final Pattern BREAKING_FOOTER = Pattern.compile("\\nBREAKING[ -]CHANGE:");

    /** Empty if the first line is not of that form. */
    public static Optional<ConventionalCommit> parse(String message) {
        Matcher header = HEADER.matcher(message);
        if (!header.lookingAt() || header.group(4).isBlank()) {
            return Optional.empty();
        }
        boolean breaking = header.group(3) != null || !breakingNote(message).isEmpty();
        return Optional.of(new ConventionalCommit(
                header.group(1),
                Objects.toString(header.group(2), ""),
                breaking,
                header.group(4).strip()));
    }

    /** The paragraph after {@code BREAKING CHANGE:}, or nothing. */
    public static String breakingNote(String message) {
        Matcher footer = BREAKING_FOOTER.matcher(message);
        return footer.find() ? message.substring(footer.end()).strip().split("\n\n|\n(?=[\\w-]+: )", 2)[0] : "";
    }

    public String header() {
        return type + (scope.isEmpty() ? "" : "(" + scope + ")") + (breaking ? "!" : "") + ": " + subject;
    }
}
