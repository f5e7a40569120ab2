package dev.sprig.git;

import dev.sprig.host.Outcome;
import dev.sprig.host.SprigException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Questions about commits. */
public record History(Git git) {
    /** A commit and its subject line. */
    public record Commit(String id, String subject) {}

    /** The commit that a user's revision names, or null. */
    public @Nullable String resolve(String revision) {
        Outcome outcome = git.attempt("rev-parse", "--quiet", "--verify", "--end-of-options", revision + "^{commit}");
        return outcome.ok() ? outcome.line() : null;
    }

    /** As {@link #resolve}, for a revision that has to exist. */
    public String require(String revision) {
        String commit = resolve(revision);
        if (commit == null) {
            throw SprigException.usage(
                    "bad-ref",
                    "'" + revision + "' is no branch, tag or commit here",
                    "Check its spelling, or fetch it.");
        }
        return commit;
    }

    public boolean isAncestor(String commit, String descendant) {
        return commit.equals(descendant) || git.ask("merge-base", "--is-ancestor", commit, descendant);
    }

    /** How many commits {@code tips} reach that {@code others} do not. */
    public int count(List<String> tips, List<String> others) {
        if (others.containsAll(tips)) {
            return 0;
        }
        List<String> args = new ArrayList<>(List.of("rev-list", "--count"));
        args.addAll(tips);
        args.add("--not");
        args.addAll(others);
        args.add("--");
        return Integer.parseInt(git.run(args).line());
    }

    /** The commits after {@code from} up to {@code to}, oldest first. */
    public List<Commit> between(@Nullable String from, String to) {
        List<Commit> commits = new ArrayList<>();
        String range = from == null ? to : from + ".." + to;
        for (String line : git.run("rev-list", "--reverse", "--no-commit-header", "--format=%H %s", range, "--")
                .lines()) {
            int space = line.indexOf(' ');
            commits.add(new Commit(line.substring(0, space), line.substring(space + 1)));
        }
        return commits;
    }

    /** The whole messages of some commits, by id. */
    public Map<String, String> messages(List<String> commits) {
        Map<String, String> messages = new LinkedHashMap<>();
        if (!commits.isEmpty()) {
            String text = git.feed(
                            String.join("\n", commits) + "\n",
                            "rev-list",
                            "--no-walk=unsorted",
                            "--stdin",
                            "--no-commit-header",
                            "--encoding=UTF-8",
                            "--format=%x00%H %B")
                    .text();
            for (String entry : text.substring(1).split("\0")) {
                messages.put(
                        entry.substring(0, entry.indexOf(' ')),
                        entry.substring(entry.indexOf(' ') + 1).stripTrailing() + "\n");
            }
        }
        return messages;
    }

    /** The last commit that both have, or null. */
    public @Nullable String mergeBase(String one, String other) {
        Outcome outcome = git.attempt("merge-base", one, other);
        return outcome.ok() ? outcome.line() : null;
    }

    /** The commits that a ref has stood at, newest first, as far as its reflog knows. */
    public List<String> reflog(String ref) {
        return git.attempt("rev-list", "--walk-reflogs", ref, "--").lines();
    }

    /** Whether a commit that {@code tip} still contains was made on this ref, as far as its reflog knows. */
    public boolean hasCommitsMadeOn(String ref, String tip) {
        Outcome log = git.attempt("log", "--walk-reflogs", "--no-show-signature", "--format=%H %gs", ref, "--");
        for (String line : log.lines()) {
            String[] entry = line.split(" ", 2);
            boolean made = entry.length > 1 && entry[1].matches("(commit|cherry-pick|revert|am)\\b.*");
            if (made) {
                return isAncestor(entry[0], tip) || log.text().contains("rebase");
            }
        }
        return false;
    }

    /** Writes a commit of sprig's own, which needs no identity and is never signed. */
    public String writeInternal(String tree, Collection<String> parents, String message) {
        StringBuilder commit = new StringBuilder("tree " + tree + "\n");
        parents.forEach(parent -> commit.append("parent ").append(parent).append('\n'));
        String who = "sprig <> " + git.host().now().getEpochSecond() + " +0000\n";
        commit.append("author " + who + "committer " + who + "\n" + message + "\n");
        return git.feed(commit.toString(), "hash-object", "-t", "commit", "-w", "--stdin")
                .line();
    }

    public String emptyTree() {
        return git.feed("", "mktree").line();
    }

    /** Whether git means "no commit" by this id. */
    public static boolean isNull(String id) {
        return id.replace("0", "").isEmpty();
    }

    public static String abbreviate(String id) {
        return id.substring(0, Math.min(id.length(), 8));
    }
}
