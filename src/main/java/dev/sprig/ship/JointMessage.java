package dev.sprig.ship;

import dev.sprig.git.Commit;
import dev.sprig.git.ConventionalCommit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.jgit.revwalk.FooterLine;

/** One message for several commits: that of a squash, or of a pull request. */
record JointMessage(Commit lead, String message) {
    /** The commit that says most leads: one that breaks, else a feature, else a fix, else the first that is no WIP. */
    public static JointMessage of(List<Commit> commits) {
        List<Commit> own =
                commits.stream().filter(commit -> commit.parents().size() < 2).toList();
        List<Commit> all = own.isEmpty() ? commits : own;
        Commit lead =
                all.stream().min(Comparator.comparingInt(JointMessage::rank)).orElseThrow();
        Set<String> trailers = new LinkedHashSet<>();
        List<String> others = new ArrayList<>();
        List<String> paragraphs = new ArrayList<>(List.of(withoutTrailers(lead.message(), trailers)));
        List<String> breaks = new ArrayList<>();
        for (Commit commit : all) {
            if (!commit.equals(lead)) {
                withoutTrailers(commit.message(), trailers);
                others.addAll(isPassing(commit) ? List.of() : List.of("* " + commit.subject()));
                String note = ConventionalCommit.breakingNote(commit.message());
                breaks.addAll(note.isEmpty() ? List.of() : List.of("BREAKING CHANGE: " + note));
            }
            if (!commit.email().equalsIgnoreCase(lead.email())) {
                trailers.add("Co-authored-by: " + commit.author() + " <" + commit.email() + ">");
            }
        }
        paragraphs.add(String.join("\n", others));
        paragraphs.addAll(breaks);
        paragraphs.add(String.join("\n", trailers));
        paragraphs.removeIf(String::isEmpty);
        return new JointMessage(lead, String.join("\n\n", paragraphs) + "\n");
    }

    private static String withoutTrailers(String message, Set<String> trailers) {
        String text = message.strip();
        int last = text.lastIndexOf("\n\n");
        List<String> lines =
                last < 0 ? List.of() : text.substring(last + 2).lines().toList();
        // JGit passes over prose among trailers, and takes a URL for one.
        if (lines.isEmpty()
                || FooterLine.fromMessage(text).stream()
                                .filter(footer -> !footer.getValue().startsWith("//"))
                                .count()
                        < lines.size()) {
            return text;
        }
        trailers.addAll(lines);
        return text.substring(0, last).stripTrailing();
    }

    private static boolean isPassing(Commit commit) {
        return commit.subject().matches("(?i)(wip\\b|fixup! |squash! |amend! ).*");
    }

    private static int rank(Commit commit) {
        return isPassing(commit)
                ? 4
                : ConventionalCommit.parse(commit.message())
                        .map(parsed -> parsed.breaking()
                                ? 0
                                : parsed.type().equals("feat")
                                        ? 1
                                        : parsed.type().equals("fix") ? 2 : 3)
                        .orElse(3);
    }

    String title() {
        return lead.subject();
    }

    String body() {
        return message.substring(message.indexOf('\n')).strip();
    }
}
