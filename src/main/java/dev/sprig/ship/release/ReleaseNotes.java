package dev.sprig.ship.release;

import static java.util.Objects.requireNonNull;

import dev.sprig.git.ConventionalCommit;
import dev.sprig.git.Git;
import dev.sprig.git.History;
import dev.sprig.git.Refs;
import dev.sprig.host.text.Markdown;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The commits of a range, sorted into sections. Only the merges that git worded are left out. */
public final class ReleaseNotes {
    /** {@code type} is empty for a commit that is not conventional; {@code note} says what breaks. */
    public record Entry(String id, String type, String scope, String subject, boolean breaking, String note) {}

    private static final String BREAKING = "Breaking changes";
    private static final String OTHER = "Other changes";
    private static final List<String> ORDER = List.of(
            BREAKING,
            "Features",
            "Fixes",
            "Performance",
            "Reverts",
            "Refactoring",
            "Documentation",
            "Maintenance",
            OTHER);

    private final Map<String, List<Entry>> sections = new LinkedHashMap<>();

    /** {@code from} is null for all of history. */
    public ReleaseNotes(Git git, @Nullable String from, String to) {
        git.host().reporter().conceal(git.dir(), Map.of());
        ORDER.forEach(title -> sections.put(title, new ArrayList<>()));
        new History(git).messages(from, to, this::add);
        sections.values().removeIf(List::isEmpty);
    }

    /** The last tag before a commit: the highest version, or else the nearest of any name. */
    public static Optional<String> lastTag(Git git, String commit) {
        return Version.among(new Refs(git).tags(commit, true)).stream()
                .findFirst()
                .map(Version::tag)
                .or(() -> new Refs(git).nearestTagBefore(commit));
    }

    private void add(String record) {
        int start = record.startsWith("\n") ? 1 : 0;
        int idEnd = record.indexOf(' ');
        if (idEnd < 0) {
            return;
        }
        int headerEnd = record.indexOf('\n', idEnd);
        String id = record.substring(start, idEnd);
        String message = record.substring(headerEnd + 1);
        if (headerEnd - idEnd > id.length() + 1 && message.startsWith("Merge ")) {
            return;
        }
        ConventionalCommit parsed = ConventionalCommit.parse(message).orElse(null);
        String title = parsed == null ? OTHER : titleOf(parsed.type());
        String note = ConventionalCommit.breakingNote(message);
        boolean breaking = parsed == null ? !note.isEmpty() : parsed.breaking();
        int lineEnd = message.indexOf('\n');
        Entry entry = parsed == null || title.equals(OTHER)
                ? new Entry(id, "", "", (lineEnd < 0 ? message : message.substring(0, lineEnd)).strip(), breaking, note)
                : new Entry(id, parsed.type(), parsed.scope(), parsed.subject(), breaking, note);
        requireNonNull(sections.get(breaking ? BREAKING : title)).add(entry);
    }

    private static String titleOf(String type) {
        return switch (type.toLowerCase(Locale.ROOT)) {
            case "feat" -> "Features";
            case "fix" -> "Fixes";
            case "perf" -> "Performance";
            case "revert" -> "Reverts";
            case "refactor" -> "Refactoring";
            case "docs" -> "Documentation";
            case "build", "chore", "ci", "style", "test" -> "Maintenance";
            default -> OTHER;
        };
    }

    public Map<String, List<Entry>> sections() {
        return Collections.unmodifiableMap(sections);
    }

    /** Before 1.0.0 anything may break, so that is a minor step. */
    Version.Step step(Version last) {
        return sections.containsKey(BREAKING) && last.major() > 0
                ? Version.Step.MAJOR
                : sections.containsKey(BREAKING) || sections.containsKey("Features")
                        ? Version.Step.MINOR
                        : Version.Step.PATCH;
    }

    public String markdown() {
        StringBuilder text = new StringBuilder();
        sections.forEach((title, entries) -> {
            text.append(text.isEmpty() ? "## " : "\n## ").append(title).append("\n\n");
            for (Entry entry : entries) {
                text.append("- ")
                        .append(entry.scope.isEmpty() ? "" : "**" + Markdown.text(entry.scope.strip()) + ":** ")
                        .append(Markdown.text(entry.subject))
                        .append(" (")
                        .append(History.abbreviate(entry.id))
                        .append(")\n")
                        .append(entry.note.isEmpty() ? "" : "  " + Markdown.text(entry.note) + "\n");
            }
        });
        return text.toString();
    }
}
